package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.diskspanner.geometry.Balls;
import org.diskspanner.geometry.Cubes;
import org.diskspanner.geometry.Disk;
import org.diskspanner.geometry.Earth;
import org.diskspanner.geometry.Moment;
import org.diskspanner.geometry.Scope;
import org.diskspanner.geometry.Space;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Turns the property values of nodes into the disks of one layer, and words the errors for malformed values. This is
 * the one rule by which a node is judged, at a commit, a {@code create} and a start alike.
 *
 * <p>A value that is present must be well formed even while another is missing. But only a complete disk must suit the
 * layer's space, its range of radii and its construction. Those can change while a node is incomplete, and a node that
 * was accepted must load again.
 *
 *
 * <p>All disks that one parser reads must be in the same space. That is the space given to the constructor, or else
 * that of the first disk. A parser remembers it, and so is for one thread only.
 */
public final class DiskParser {
    /** The id of a disk that has no node yet. */
    private static final long NEW = -1;

    private static final String HOW_TO_CONVERT = ". All disks of a layer are in one space. To convert them all to"
            + " another, do so while there is no layer: after spanner.drop, and before spanner.create";

    private final LayerConfig config;
    private final List<String> radiusKeys;
    private final List<String> timeKeys;
    private @Nullable Space space;

    public DiskParser(LayerConfig config, @Nullable Space space) {
        this.config = config;
        this.radiusKeys = List.of(Objects.requireNonNullElse(config.radiusProperty(), "radius"));
        this.timeKeys = config.time() == null ? List.of() : List.of(config.time());
        this.space = space;
    }

    /** Returns the space that was given or that the first disk has fixed, or null if there is none yet. */
    public @Nullable Space space() {
        return space;
    }

    /**
     * Returns the disk of a node, or null if a property is missing. Its slot is 0 until a layer assigns one.
     *
     * @param values looks up the node's properties, and gives a {@link Point} for a point
     * @throws BadInputException naming the node, the property, the value and what is allowed
     */
    public @Nullable Disk parse(long id, Function<String, @Nullable Object> values) {
        String radiusProperty = config.radiusProperty();
        Object radiusValue = radiusProperty == null ? (Object) config.fixedRadius() : values.apply(radiusProperty);

        List<String> culprits = radiusKeys; // the properties that an error is about
        try {
            double radius = radiusValue == null ? 0 : Disk.checkedRadius(number(radiusValue));
            culprits = config.center().properties();
            Point center = center(values);
            Space own = center == null ? null : spaceOf(center);
            Disk disk = center == null || own == null ? null : own.disk(id, 0, center.coordinates(), radius);
            culprits = timeKeys;
            Moment time = time(values);
            Object partition = config.partition() == null ? null : values.apply(config.partition());
            if (own == null || disk == null || radiusValue == null || !isWholeScope(partition, time)) {
                return null;
            }
            culprits = config.center().properties();
            checkSuitsLayer(own, id != NEW);
            culprits = radiusKeys;
            checkInRange(radius);
            space = own;
            return disk.inScope(Scope.of(partition == null ? null : PartitionValues.partitionOf(id, partition), time));
        } catch (BadInputException e) {
            throw refusal(id, culprits, values, e);
        }
    }

    /**
     * Validates the arguments of {@code spanner.insert}, and returns the properties that hold the centre and the
     * radius. The caller must convert a {@link Point} among them into one of Neo4j's.
     *
     * @param radius may be null if the layer has one radius for all disks
     * @param others the node's other properties, which must include its partition and its time, and are not returned
     */
    public Map<String, Object> propertiesOf(@Nullable Object center, @Nullable Object radius, Map<String, ?> others) {
        String radiusProperty = config.radiusProperty();
        if (center == null || (radius == null && radiusProperty != null)) {
            throw new BadInputException(
                    "A new disk of " + config + " needs a " + (center == null ? "center" : "radius") + ", not null.");
        }
        Map<String, Object> properties = centerProperties(center);
        if (radius != null && radiusProperty != null) {
            properties.put(radiusProperty, radius);
        } else if (radius != null && Numbers.read(radius).orElse(Double.NaN) != config.fixedRadius()) {
            throw new BadInputException("All disks of " + config + " have radius " + config.fixedRadius()
                    + ". Pass that or null, not " + show(radius) + ".");
        }
        checkOthers(others);
        parse(NEW, key -> properties.containsKey(key) ? properties.get(key) : others.get(key));
        properties.replaceAll((key, value) -> storable(value));
        return properties;
    }

    private void checkOthers(Map<String, ?> others) {
        for (String key : config.properties()) {
            boolean isTime = key.equals(config.time());
            boolean isScope = isTime || key.equals(config.partition());
            if (isScope && others.get(key) == null) {
                throw new BadInputException("A new disk of " + config + " needs " + show(key)
                        + " among its properties, since that is its " + (isTime ? "time." : "partition."));
            }
            if (!isScope && others.containsKey(key)) {
                throw new BadInputException("The properties cannot set " + show(key) + ": in " + config
                        + " it holds the centre or the radius, which are arguments of their own.");
            }
        }
    }

    /** Validates a location and returns its coordinates. It may have any form that a centre has, or be a map. */
    public double[] location(Object value) {
        Map<String, Object> properties = centerProperties(value);
        try {
            Point center = Objects.requireNonNull(center(properties::get));
            Space own = spaceOf(center);
            checkSuitsLayer(own, false);
            own.disk(NEW, 0, center.coordinates(), 0);
            return center.coordinates();
        } catch (BadInputException e) {
            throw new BadInputException(
                    "A location in " + config + " cannot be " + show(value) + ": " + e.getMessage() + ".");
        }
    }

    /** Returns the property values that a node would need in order to have the given centre. */
    private Map<String, Object> centerProperties(Object given) {
        Object center = PointMap.resolve(given);
        List<String> names = config.center().properties();
        Map<String, Object> properties = new LinkedHashMap<>();
        if (config.center().isOneProperty()) {
            properties.put(names.get(0), center);
            return properties;
        }
        List<?> list = Text.asList(center);
        if (center instanceof Point point
                && point.isGeographic() == config.center().isGeographic()) {
            list = Text.asList(point.coordinates());
        }
        if (list == null || list.size() != names.size() || list.stream().anyMatch(Objects::isNull)) {
            throw new BadInputException("A centre in " + config + " is a point or a list with "
                    + String.join(", ", config.center().axes()) + ", not " + show(center) + ".");
        }
        for (int i = 0; i < names.size(); i++) {
            properties.put(names.get(i), list.get(i));
        }
        return properties;
    }

    /** Converts a list into an array of doubles and numeric text into a double, for storing in a node. */
    private static Object storable(Object value) {
        List<?> list = Text.asList(value);
        if (list != null) {
            return list.stream().mapToDouble(DiskParser::number).toArray();
        }
        return value instanceof String text && PointText.read(text) == null ? (Object) number(value) : value;
    }

    private void checkInRange(double radius) {
        if (radius < config.minRadius() || radius > config.maxRadius()) {
            throw new BadInputException("a radius here is from minRadius " + config.minRadius() + " to maxRadius "
                    + config.maxRadius() + "; change it, or give the layer a wider range");
        }
    }

    /** Whether a node has the partition and the time that the layer needs, if it needs any. */
    private boolean isWholeScope(@Nullable Object partition, @Nullable Moment time) {
        return (partition != null || config.partition() == null) && (time != null || timeKeys.isEmpty());
    }

    /** Returns a node's time, or null if it lacks one or the layer has none. */
    private @Nullable Moment time(Function<String, @Nullable Object> values) {
        Object value = timeKeys.isEmpty() ? null : values.apply(timeKeys.get(0));
        return value == null ? null : TimeValues.moment(Objects.requireNonNull(config.timeWindow()), value);
    }

    private @Nullable Point center(Function<String, @Nullable Object> values) {
        List<String> names = config.center().properties();
        if (config.center().isOneProperty()) {
            Object value = values.apply(names.get(0));
            return value == null ? null : centerFromOneProperty(value);
        }
        double[] coordinates = new double[names.size()];
        boolean complete = true;
        for (int axis = 0; axis < coordinates.length; axis++) {
            Object value = values.apply(names.get(axis));
            complete &= value != null;
            coordinates[axis] = value == null ? 0 : Disk.checkedCoordinate(number(value));
        }
        return complete ? new Point(config.center().isGeographic(), coordinates) : null;
    }

    private static Point centerFromOneProperty(Object value) {
        if (value instanceof Point point) {
            return point;
        }
        if (value instanceof double[] coordinates) {
            return new Point(false, coordinates);
        }
        Point exported = value instanceof String text ? PointText.read(text) : null;
        if (exported != null) {
            return exported;
        }
        List<?> list = Text.asList(value);
        if (list == null) {
            throw new BadInputException("a centre is a point or a list of numbers");
        }
        return new Point(false, list.stream().mapToDouble(DiskParser::number).toArray());
    }

    /** Returns the space of a centre. It depends on no config key that can be altered. */
    private Space spaceOf(Point center) {
        int dimensions = center.coordinates().length;
        if (!center.isGeographic()) {
            return config.cubes() ? new Cubes(dimensions, config.meet()) : new Balls(dimensions, config.meet());
        }
        if (config.cubes()) {
            throw new BadInputException(cartesianOnly(config));
        }
        if (dimensions == 3) {
            throw new BadInputException("wgs-84-3d is not supported; drop the height");
        }
        return new Earth(config.meet());
    }

    /**
     * Throws unless the construction works in a space, and it is the layer's space if the layer has one.
     *
     * @param ofNode whether the centre is a node's property, so that the user may be converting the layer's disks
     */
    private void checkSuitsLayer(Space own, boolean ofNode) {
        if (own.isEarth() && config.construction().usesCells()) {
            throw new BadInputException(cartesianOnly(config));
        }
        if (space != null && !space.equals(own)) {
            boolean needsPoint = space.isEarth() && own.dimensions() == 2;
            throw new BadInputException("the layer's first disk fixed its space as " + space + ", and this is " + own
                    + (needsPoint ? "; write point({longitude: ..., latitude: ...})" : "")
                    + (ofNode ? HOW_TO_CONVERT : ""));
        }
    }

    static String cartesianOnly(LayerConfig config) {
        return config.cubes()
                ? "cubes are Cartesian; project the coordinates, or use shape 'disk'"
                : "construction '" + config.construction()
                        + "' is Cartesian; project the coordinates, or use construction 'cone'";
    }

    private static double number(@Nullable Object value) {
        return Numbers.read(value)
                .orElseThrow(() -> new BadInputException(
                        show(value) + " is not a number; as text, one looks like '48.10' or '1e3'"));
    }

    private BadInputException refusal(
            long id, List<String> properties, Function<String, @Nullable Object> values, BadInputException reason) {
        List<String> shown = properties.stream()
                .map(property -> show(property) + " = " + show(values.apply(property)))
                .toList();
        return new BadInputException((id == NEW ? "A new disk" : "Node " + id) + " of " + config + " has "
                + String.join(" and ", shown) + ": " + reason.getMessage() + ".");
    }
}
