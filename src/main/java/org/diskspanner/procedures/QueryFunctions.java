package org.diskspanner.procedures;

import org.diskspanner.neo4j.calls.Caller;
import org.diskspanner.neo4j.calls.Queries;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.procedure.Context;
import org.neo4j.procedure.Description;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.NotThreadSafe;
import org.neo4j.procedure.UserFunction;

/**
 * The Cypher functions. Each returns null if an argument is null, or is a node that is not a disk of the layer.
 * Applications register this class in a test harness, so its name must not change.
 */
public class QueryFunctions {
    @Context
    public Transaction transaction;

    @UserFunction("spanner.version")
    @Description("The version of the plugin's jar.")
    public String version() {
        return Version.OF_PLUGIN;
    }

    @NotThreadSafe
    @UserFunction("spanner.connected")
    @Description("Whether a chain of disks that meet joins two disks.")
    public @Nullable Boolean connected(
            @Name("a") @Nullable Node a,
            @Name("b") @Nullable Node b,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        if (a == null || b == null || layer == null) {
            return null;
        }
        return Caller.run(transaction, caller -> new Queries(caller, layer).connected(a, b));
    }

    @NotThreadSafe
    @UserFunction("spanner.componentId")
    @Description("A number that connected disks share. It depends only on which nodes are in the component.")
    public @Nullable Long componentId(
            @Name("node") @Nullable Node node,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        if (node == null || layer == null) {
            return null;
        }
        return Caller.run(transaction, caller -> new Queries(caller, layer).componentId(node));
    }

    @NotThreadSafe
    @UserFunction("spanner.componentSize")
    @Description("How many disks a disk is connected to, itself included.")
    public @Nullable Long componentSize(
            @Name("node") @Nullable Node node,
            @Name(value = "layer", defaultValue = "default") @Nullable String layer) {
        if (node == null || layer == null) {
            return null;
        }
        return Caller.run(transaction, caller -> new Queries(caller, layer).componentSize(node));
    }
}
