package org.diskspanner.neo4j.kernel;

import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;
import org.neo4j.gqlstatus.GqlRuntimeException;
import org.neo4j.kernel.api.exceptions.Status;

/**
 * An error that the plugin reports to a client, with both a {@code Neo.*} code and a GQL status. Each of the two
 * carries the message, since clients show one or the other. Neo4j 5.26 drops the GQL status, except in functions.
 *
 * <p>The static {@code is...} methods classify any error, Neo4j's own included, by the status codes among its causes.
 */
public final class Refusal extends GqlRuntimeException implements Status.HasStatus {
    private static final long serialVersionUID = 1L;

    private final transient Status status;

    private Refusal(Status status, GqlStatus gqlStatus) {
        super(gqlStatus, gqlStatus.text());
        this.status =
                OptionalFeature.DESCRIBED_STATUS.isAvailable() ? DescribedStatus.of(status, gqlStatus.text()) : status;
    }

    /** Makes a transient error, which drivers retry. */
    public static Refusal tryAgain(String message) {
        return new Refusal(Status.Transaction.Outdated, GqlStatus.outdatedRead(message));
    }

    /** Makes the error for a caller who lacks a right. */
    public static Refusal forbidden(String message) {
        return new Refusal(Status.Security.Forbidden, GqlStatus.accessDenied(message));
    }

    /** Turns a {@link BadInputException} into a client error with its message. Returns any other error as it is. */
    public static RuntimeException forClient(RuntimeException e) {
        return e instanceof BadInputException
                ? new Refusal(Status.Statement.ArgumentError, GqlStatus.invalidArgument(String.valueOf(e.getMessage())))
                : e;
    }

    /**
     * Prepares an error for leaving a procedure or function, and must be the last thing that one does. Bad input, a
     * refusal, or Neo4j's wrapper of a refusal is thrown as a {@link CallFailure}, where this Neo4j allows that.
     * Otherwise this returns what {@link #forClient} returns.
     */
    public static RuntimeException forCall(RuntimeException e) {
        RuntimeException error = forClient(e);
        for (Throwable cause = error; cause instanceof Status.HasStatus; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal && OptionalFeature.CALL_FAILURE.isAvailable()) {
                CallFailure.<RuntimeException>raise(refusal);
            }
        }
        return error;
    }

    /** Whether the work that ended with this error may succeed in a new transaction. */
    public static boolean isTransient(Throwable e) {
        Status status = statusOf(e);
        return status != null && status.code().classification() == Status.Classification.TransientError;
    }

    /** Whether a transaction has reached Neo4j's limit on the memory of one transaction. A smaller one may succeed. */
    public static boolean isTooLarge(Throwable e) {
        return hasCause(e, Status.General.TransactionOutOfMemoryError);
    }

    /** Whether all transactions together have reached a limit on their memory. Any of them may be the large one. */
    public static boolean isPoolFull(Throwable e) {
        return hasCause(e, Status.General.MemoryPoolOutOfMemoryError);
    }

    private static boolean hasCause(Throwable e, Status status) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof Status.HasStatus coded && coded.status() == status) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether an error or one of its causes has a Neo4j status code. Such errors, like a deadlock or a missing right,
     * end one transaction and do not make a layer fail.
     */
    public static boolean isAboutTransaction(Throwable e) {
        return statusOf(e) != null;
    }

    /** The message of the innermost cause, which says more than those that wrap it. */
    public static String rootMessage(Throwable e) {
        return e.getCause() == null ? String.valueOf(e.getMessage()) : rootMessage(e.getCause());
    }

    private static @Nullable Status statusOf(Throwable e) {
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof Status.HasStatus coded) {
                return coded.status();
            }
        }
        return null;
    }

    @Override
    public Status status() {
        return status;
    }
}
