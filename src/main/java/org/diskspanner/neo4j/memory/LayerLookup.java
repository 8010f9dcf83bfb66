package org.diskspanner.neo4j.memory;

import static java.util.stream.Collectors.groupingBy;

import java.util.List;
import java.util.Map;
import org.diskspanner.neo4j.kernel.TokenNames;

/** A fixed list of layers, indexed by label and by relationship type. A layer keeps both for as long as it exists. */
public final class LayerLookup {
    private final List<OpenLayer> all;
    private final Map<String, List<OpenLayer>> byLabel;
    private final Map<String, List<OpenLayer>> byType;
    private final TokenNames labels;
    private final TokenNames types;

    LayerLookup(List<OpenLayer> all) {
        this.all = all;
        this.byLabel = all.stream().collect(groupingBy(layer -> layer.config().label()));
        this.byType = all.stream().collect(groupingBy(layer -> layer.config().relationshipType()));
        this.labels = new TokenNames(byLabel.keySet());
        this.types = new TokenNames(byType.keySet());
    }

    public List<OpenLayer> all() {
        return all;
    }

    public List<OpenLayer> withLabel(String label) {
        return byLabel.getOrDefault(label, List.of());
    }

    public List<OpenLayer> withType(String type) {
        return byType.getOrDefault(type, List.of());
    }

    public TokenNames labels() {
        return labels;
    }

    public TokenNames types() {
        return types;
    }
}
