package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.util.List;
import java.util.Map;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/** A map that a user has passed, with checked access to its values. A null value counts as absent. */
final class ConfigMap {
    private final Map<String, ?> map;

    /** Refuses any other key than these. */
    ConfigMap(Map<String, ?> map, List<String> keys) {
        for (String key : map.keySet()) {
            if (!keys.contains(key)) {
                throw new BadInputException("There is no config key " + show(key) + "." + Text.didYouMean(key, keys)
                        + " The keys are " + String.join(", ", keys) + ".");
            }
        }
        this.map = map;
    }

    @Nullable
    Object get(String key) {
        return map.get(key);
    }

    String name(String key, String fallback) {
        return map.get(key) == null ? fallback : checkedName(key, map.get(key));
    }

    static String checkedName(String key, @Nullable Object value) {
        if (value instanceof String name && !name.isBlank() && name.indexOf('\0') < 0) {
            return name;
        }
        throw new BadInputException(key + " must be a name, not " + show(value) + ".");
    }

    /** False if absent. */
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

    int whole(String key, int fallback, int low, int high) {
        double number =
                map.get(key) == null ? fallback : Numbers.read(map.get(key)).orElse(Double.NaN);
        if (!(number >= low && number <= high && number == Math.rint(number))) {
            throw new BadInputException(
                    key + " must be a whole number from " + low + " to " + high + ", not " + show(map.get(key)) + ".");
        }
        return (int) number;
    }

    /** The option whose text is given. The first is the default. */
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
