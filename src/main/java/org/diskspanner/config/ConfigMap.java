package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * A map of settings that a user has passed to a call. Each getter validates its value, and throws a {@link
 * BadInputException} that names the key and what it takes. A null value counts as absent.
 */
final class ConfigMap {
    private final Map<String, ?> map;

    /** Wraps a map, and refuses it if it has a key that is not among the given ones. */
    ConfigMap(Map<String, ?> map, List<String> keys) {
        for (String key : map.keySet()) {
            if (!keys.contains(key)) {
                throw new BadInputException("There is no config key " + show(key) + "." + Text.didYouMean(key, keys)
                        + " The keys are " + String.join(", ", keys) + ".");
            }
        }
        this.map = map;
    }

    /** Wraps the map of a call on a layer. Besides the given keys it may have the one that {@link LayerArgument} reads. */
    static ConfigMap ofCall(Map<String, ?> map, List<String> keys) {
        return new ConfigMap(
                map, Stream.concat(keys.stream(), Stream.of(LayerArgument.KEY)).toList());
    }

    /** Makes a map of an argument that is either a map or, as a shorthand, the value of one key. */
    static Map<String, ?> expand(@Nullable Object argument, String key) {
        Map<String, @Nullable Object> map = new HashMap<>();
        if (argument instanceof Map<?, ?> given) {
            given.forEach((name, value) -> map.put(String.valueOf(name), value));
        } else {
            map.put(key, argument);
        }
        return map;
    }

    /** Whether the user has written this key, even with a null value. */
    boolean hasKey(String key) {
        return map.containsKey(key);
    }

    @Nullable
    Object get(String key) {
        return map.get(key);
    }

    String name(String key, String fallback) {
        return map.get(key) == null ? fallback : checkedName(key, map.get(key));
    }

    /**
     * Returns the name of a property, which by default is the key itself.
     *
     * @param otherForm for the message: what the key takes besides a name, which the caller has already ruled out
     */
    String nameOr(String key, String otherForm) {
        Object value = map.get(key);
        if (value != null && !(value instanceof String)) {
            throw new BadInputException(
                    key + " is the name of a property, or " + otherForm + ", not " + show(value) + ".");
        }
        return name(key, key);
    }

    /** Returns a value that can name a label, a property or a layer: text that is not blank and has no NUL. */
    static String checkedName(String key, @Nullable Object value) {
        if (value instanceof String name && !name.isBlank() && name.indexOf('\0') < 0) {
            return name;
        }
        throw new BadInputException(key + " must be a name, not " + show(value) + ".");
    }

    /** Returns a boolean value, or false if the key is absent. */
    boolean flag(String key) {
        Object value = map.get(key);
        if (value != null && !(value instanceof Boolean)) {
            throw new BadInputException(key + " must be true or false, not " + show(value) + ".");
        }
        return Boolean.TRUE.equals(value);
    }

    double number(String key, double fallback, double low, double high) {
        Object value = map.get(key);
        if (value == null) {
            return fallback;
        }
        double number = Numbers.read(value).orElse(Double.NaN);
        if (!(number >= low && number <= high)) {
            throw new BadInputException(
                    key + " must be a number from " + low + " to " + high + ", not " + show(value) + ".");
        }
        return number;
    }

    /** Returns a number of 0 or more, which may be infinite. */
    double distance(String key, double fallback) {
        Object value = map.get(key);
        double distance = value == null ? fallback : Numbers.read(value).orElse(Double.NaN);
        if (!(distance >= 0)) {
            throw new BadInputException(key + " is a distance of 0 or more, not " + show(value) + ".");
        }
        return distance;
    }

    int integer(String key, int fallback, int low, int high) {
        double number =
                map.get(key) == null ? fallback : Numbers.read(map.get(key)).orElse(Double.NaN);
        if (!(number >= low && number <= high && number == Math.rint(number))) {
            throw new BadInputException(
                    key + " must be a whole number from " + low + " to " + high + ", not " + show(map.get(key)) + ".");
        }
        return (int) number;
    }

    /** Returns the option whose {@code toString} is the value, or the first option if the key is absent. */
    <T> T choice(String key, List<T> options) {
        List<String> words = options.stream().map(String::valueOf).toList();
        String word = name(key, words.get(0));
        if (!words.contains(word)) {
            throw new BadInputException(key + " must be one of " + show(words) + ", not " + show(word) + "."
                    + Text.didYouMean(word, words));
        }
        return options.get(words.indexOf(word));
    }
}
