package org.diskspanner.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/**
 * Servers in this JVM, of which one leads. The others commit its transaction log through Neo4j's kernel, as the members
 * of an Enterprise cluster do. The caller stands in for Raft: it says when the log is shipped, and who leads.
 */
public final class Cluster implements AutoCloseable {
    private static Cluster shared;

    private final List<Member> members;

    /** Shipping shares it. A member's restart and a change of the leader have it alone. */
    private final ReadWriteLock topology = new ReentrantReadWriteLock(true);

    private volatile Member leader;
    private int term;

    /** Shipping in the background. Closing it throws what has stopped it. */
    public interface Shipping extends AutoCloseable {
        @Override
        void close();
    }

    /** Takes settings as in neo4j.conf. */
    public Cluster(int size, Map<String, String> settings) {
        this.members = IntStream.rangeClosed(1, size)
                .mapToObj(i -> new Member("member " + i, settings))
                .toList();
        this.leader = members.get(0);
        members.forEach(Member::stop);
        followers().forEach(member -> member.seed(leader));
        members.forEach(Member::start);
        leader.promote(++term);
    }

    /** Three members for all tests, which {@link #wipe} it after themselves. */
    public static synchronized Cluster shared() {
        if (shared == null) {
            shared = new Cluster(3, Map.of());
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        return shared;
    }

    public List<Member> members() {
        return members;
    }

    public Member leader() {
        return leader;
    }

    public List<Member> followers() {
        return members.stream().filter(member -> member != leader).toList();
    }

    /** Brings all followers up to the leader's latest commit. */
    public void ship() {
        followers().forEach(this::ship);
    }

    public void ship(Member follower) {
        ship(follower, Long.MAX_VALUE);
    }

    public void ship(Member follower, long mostTransactions) {
        with(topology.readLock(), () -> follower.apply(leader, mostTransactions));
    }

    /** Keeps shipping to a member whenever it follows. It stands still for {@code lag} nanoseconds between rounds. */
    public Shipping keepShipping(Member member, LongSupplier lag) {
        AtomicBoolean over = new AtomicBoolean();
        CompletableFuture<Void> done = CompletableFuture.runAsync(
                () -> {
                    while (!over.get()) {
                        ship(member);
                        LockSupport.parkNanos(lag.getAsLong());
                    }
                },
                task -> new Thread(task, "shipping to " + member).start());
        return () -> {
            over.set(true);
            done.join();
        };
    }

    /** Ends the leader's term, and promotes a member once that has the whole log. The others may lag. */
    public void failOver(Member next) {
        leader.demote();
        with(topology.writeLock(), () -> {
            next.apply(leader, Long.MAX_VALUE);
            leader = next;
            next.promote(++term);
        });
    }

    public void restart(Member follower) {
        with(topology.writeLock(), () -> {
            assertThat(follower).isNotSameAs(leader);
            follower.stop();
            follower.start();
        });
    }

    /** Stops and starts the leader's database, which leads again afterwards. */
    public void restartLeader() {
        with(topology.writeLock(), () -> {
            leader.stop();
            leader.start();
            leader.promote(++term);
        });
    }

    /** Restarts a follower as a secondary, or as a follower again. A secondary has no lease, and can never lead. */
    public void restart(Member follower, boolean asSecondary) {
        follower.setSecondary(asSecondary);
        restart(follower);
    }

    /** Deletes all nodes, which ends the layers, on every member. */
    public void wipe() {
        if (!leader.lease().isValid()) {
            failOver(leader);
        }
        leader.server().run("MATCH (n) DETACH DELETE n");
        ship();
    }

    private static void with(Lock lock, Runnable work) {
        lock.lock();
        try {
            work.run();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {
        members.forEach(Member::close);
    }
}
