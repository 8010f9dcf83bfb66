package org.diskspanner.config;

import java.util.Map;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/** Finds the layer of a call that takes a map. Its name is the key {@code layer} of that map, or the last argument. */
public final class LayerArgument {
    static final String KEY = "layer";

    private LayerArgument() {}

    /**
     * Returns the name of the layer. Throws {@link BadInputException} for two different names, unless one of them is the
     * default, which is what an omitted argument gives.
     *
     * @param config the call's map, or a name in its place, or null
     */
    public static String of(@Nullable Object config, @Nullable String argument) {
        if (config != null && !(config instanceof Map || config instanceof String)) {
            throw new BadInputException("config is a map or the name of a layer, not " + Text.show(config) + ".");
        }
        Object given = config instanceof Map<?, ?> map ? map.get(KEY) : config;
        String inMap = given == null ? LayerConfig.DEFAULT_NAME : ConfigMap.checkedName(KEY, given);
        if (argument == null || argument.equals(LayerConfig.DEFAULT_NAME) || argument.equals(inMap)) {
            return inMap;
        }
        if (!inMap.equals(LayerConfig.DEFAULT_NAME)) {
            throw new BadInputException("The call names two layers, " + Text.show(inMap) + " and " + Text.show(argument)
                    + ". Give the name once, as the key 'layer' or as the last argument.");
        }
        return argument;
    }

    /**
     * Like {@link #of}, for a call whose map may be a number instead. Text in that place that is no number is refused as
     * the name of a layer that has come an argument too early.
     *
     * @param example the call as a user would write it, up to the argument before the layer
     */
    public static String afterNumberOrMap(@Nullable Object config, @Nullable String argument, String example) {
        String name = of(config instanceof Map ? config : null, argument);
        if (config instanceof String && Numbers.read(config).isEmpty() && name.equals(LayerConfig.DEFAULT_NAME)) {
            throw new BadInputException("An argument is missing: the second is a number or a map, not "
                    + Text.show(config) + ". The name of a layer comes third, as in " + example + ", "
                    + Text.show(config) + ").");
        }
        return name;
    }
}
