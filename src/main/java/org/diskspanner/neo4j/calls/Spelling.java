package org.diskspanner.neo4j.calls;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.diskspanner.config.LayerConfig;
import org.diskspanner.config.Text;
import org.diskspanner.neo4j.kernel.Tx;
import org.diskspanner.neo4j.store.MetadataNode;
import org.diskspanner.work.BadInputException;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.ResourceIterator;
import org.neo4j.graphdb.spatial.Point;

/**
 * Catches misspelt labels and property names by comparing them with those in the database. A layer may be created
 * before its nodes or their properties, so a name counts as misspelt only if nothing has it and something has a nearly
 * equal one.
 */
final class Spelling {
    /** Finds an operator or a quote of Cypher's label expressions, or the comma of a list that was written as text. */
    private static final Pattern LABEL_EXPRESSION = Pattern.compile("[|&!%:()`,]");

    private Spelling() {}

    /**
     * Throws a {@link BadInputException} if the label of a new layer is the plugin's own, or it or one of the layer's
     * properties looks misspelt.
     */
    static void check(Caller caller, LayerConfig config) {
        if (config.label().equals(MetadataNode.LABEL.name())) {
            throw new BadInputException("The label " + Text.show(config.label())
                    + " belongs to the plugin's metadata nodes. Give your disks another label.");
        }
        Tx tx = caller.tx();
        if (tx.countNodes(config.label()) == 0) {
            checkUnusedLabel(tx, config.label(), config.properties());
            return;
        }
        Set<String> keys = keysUntilAllSeen(tx, config.label(), config.properties());
        for (String property : config.properties()) {
            List<String> others = keys.stream()
                    .filter(key -> !config.properties().contains(key))
                    .toList();
            if (!keys.contains(property) && Text.misspellingOf(property, others).isPresent()) {
                throw new BadInputException("No node with the label " + Text.show(config.label()) + " has the property "
                        + Text.show(property) + "." + Text.didYouMean(property, others)
                        + " If the name is right, set it on one node first.");
            }
        }
    }

    /**
     * Explains why a layer has no disks although nodes have its label, by naming the properties that one of them lacks.
     * Returns sentences that each begin with a space, or an empty string.
     */
    static String whatIsMissing(Caller caller, LayerConfig config) {
        try (ResourceIterator<Node> nodes = caller.tx().api().findNodes(Label.label(config.label()))) {
            if (!nodes.hasNext()) {
                return "";
            }
            Node node = nodes.next();
            Map<String, Object> others = new HashMap<>(node.getAllProperties());
            List<String> missing = config.properties().stream()
                    .filter(key -> !others.containsKey(key))
                    .toList();
            config.properties().forEach(others::remove);
            return missing.stream()
                    .map(key -> " Node " + Tx.idOf(node) + " lacks the property " + Text.show(key) + "."
                            + meant(key, others, config).map(Text::offer).orElse(""))
                    .collect(Collectors.joining());
        } catch (NotFoundException e) {
            return "";
        }
    }

    /**
     * Returns the property of a node that the user may have meant by a missing one. For a centre, that is the node's
     * only point, if it has exactly one. Otherwise it is a property with a similar name.
     */
    private static Optional<String> meant(String missing, Map<String, Object> others, LayerConfig config) {
        List<String> points = others.keySet().stream()
                .filter(key -> others.get(key) instanceof Point)
                .toList();
        boolean wantsPoint = config.center().properties().equals(List.of(missing))
                && config.center().axes().isEmpty();
        return wantsPoint && points.size() == 1 ? Optional.of(points.get(0)) : Text.near(missing, others.keySet());
    }

    /** Refuses a label of {@code via} that no node has, if it looks like a label expression or a misspelling. */
    static void checkVia(Tx tx, String label) {
        try (ResourceIterator<Node> nodes = tx.api().findNodes(Label.label(label))) {
            if (nodes.hasNext()) {
                return;
            }
        }
        if (LABEL_EXPRESSION.matcher(label).find()) {
            throw new BadInputException("No node has the label " + Text.show(label) + ", and via takes no label"
                    + " expressions. For any of several labels, pass a list such as ['Router', 'Repeater']. To rule"
                    + " disks out, pass them as avoid, or give the others a label.");
        }
        checkUnusedLabel(tx, label, List.of());
    }

    /** Refuses a label that no node has, if the nodes of a nearly equal label have all the given properties. */
    private static void checkUnusedLabel(Tx tx, String label, List<String> properties) {
        Set<String> labels = new HashSet<>();
        tx.api().getAllLabelsInUse().forEach(used -> labels.add(used.name()));
        String near = Text.misspellingOf(label, labels).orElse(null);
        if (near != null && keysUntilAllSeen(tx, near, properties).containsAll(properties)) {
            throw new BadInputException("No node has the label " + Text.show(label) + "." + Text.offer(near)
                    + " If the name is right, create one such node first.");
        }
    }

    /** Collects the property keys of a label's nodes, and stops as soon as all the wanted keys are among them. */
    private static Set<String> keysUntilAllSeen(Tx tx, String label, List<String> wanted) {
        Set<String> keys = new HashSet<>();
        try (ResourceIterator<Node> nodes = tx.api().findNodes(Label.label(label))) {
            while (nodes.hasNext() && !keys.containsAll(wanted)) {
                nodes.next().getPropertyKeys().forEach(keys::add);
            }
        }
        return keys;
    }
}
