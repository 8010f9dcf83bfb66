package org.diskspanner.config;

import static org.diskspanner.config.Text.show;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAmount;
import java.time.temporal.TemporalUnit;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import org.diskspanner.geometry.Moment;
import org.diskspanner.geometry.TimeWindow;
import org.diskspanner.work.BadInputException;
import org.jspecify.annotations.Nullable;

/** Reads time windows and times in the forms in which users give them: numbers, temporal values, or text. */
final class TimeValues {
    /** ISO 8601's extended format: a date, which may have a time, which may have an offset and then a zone. */
    private static final DateTimeFormatter ISO = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .append(DateTimeFormatter.ISO_LOCAL_DATE)
            .optionalStart()
            .appendLiteral('T')
            .append(DateTimeFormatter.ISO_LOCAL_TIME)
            .optionalStart()
            .parseLenient() // an offset may then lack its colon or its minutes
            .appendOffset("+HH", "Z")
            .parseStrict()
            .parseCaseSensitive()
            .appendPattern("['['VV']']")
            .toFormatter(Locale.ROOT)
            .withChronology(IsoChronology.INSTANCE)
            .withResolverStyle(ResolverStyle.STRICT);

    private TimeValues() {}

    /** Validates the value of the config key {@code timeWindow}. */
    static TimeWindow readWindow(ConfigMap map, String key) {
        Object value = map.get(key);
        if (Numbers.read(value).isPresent()) {
            return TimeWindow.of(map.number(key, 0, 0, TimeWindow.LONGEST));
        }
        Duration length = Duration.ZERO;
        try {
            for (TemporalAmount part : partsOfDuration(key, value)) {
                length = length.plus(lengthOf(key, part));
            }
        } catch (DateTimeException | ArithmeticException e) {
            throw noWindow(key, value);
        }
        if (length.isNegative() || length.compareTo(Duration.ofSeconds((long) TimeWindow.LONGEST)) > 0) {
            throw new BadInputException(key + " must be a duration from 0 to 1e15 seconds, not " + show(value) + ".");
        }
        return TimeWindow.of(length);
    }

    /** A duration, or the date part and the time part of one in ISO 8601 text, since Java reads those separately. */
    private static List<TemporalAmount> partsOfDuration(String key, @Nullable Object value) {
        if (value instanceof TemporalAmount amount) {
            return List.of(amount);
        }
        if (!(value instanceof String given)) {
            throw noWindow(key, value);
        }
        String[] halves = given.strip().split("[Tt]", 2);
        if (halves.length == 1) {
            return List.of(Period.parse(halves[0]));
        }
        String sign = halves[0].startsWith("-") ? "-" : "";
        Period days = halves[0].equalsIgnoreCase(sign + "P") ? Period.ZERO : Period.parse(halves[0]);
        return List.of(days, Duration.parse(sign + "PT" + halves[1]));
    }

    /** The length of a duration, in which a day has 24 hours. */
    private static Duration lengthOf(String key, TemporalAmount amount) {
        Duration length = Duration.ZERO;
        for (TemporalUnit unit : amount.getUnits()) {
            if (amount.get(unit) != 0 && (unit == ChronoUnit.MONTHS || unit == ChronoUnit.YEARS)) {
                throw new BadInputException(key + " cannot have months or years, as " + show(amount)
                        + " does, because their length varies. Give it in days, as in duration('P30D').");
            }
            length = length.plus(unit.getDuration().multipliedBy(amount.get(unit)));
        }
        return length;
    }

    private static BadInputException noWindow(String key, @Nullable Object value) {
        return new BadInputException(
                key + " must be a number, or a duration such as duration('PT15M') or 'P2D', not " + show(value) + ".");
    }

    /** Returns a window as a config map has it: a number, or a duration in ISO 8601 text. */
    static Object toConfig(TimeWindow window) {
        return window.isDuration() ? window.duration().toString() : (Object) window.major();
    }

    /** Returns the moment of a value. Throws {@link BadInputException} if its kind is wrong or it is out of range. */
    static Moment moment(TimeWindow window, Object value) {
        if (window.isDuration()) {
            return window.at(instant(value));
        }
        OptionalLong integer = Numbers.readInteger(value);
        return integer.isPresent()
                ? window.at(integer.getAsLong())
                : window.at(Numbers.read(value)
                        .orElseThrow(() -> new BadInputException("timeWindow is a number, so a time is a number too;"
                                + " for datetimes and dates, make timeWindow a duration")));
    }

    private static Instant instant(Object value) {
        Object time = value instanceof String text ? parse(text) : value;
        if (time instanceof ZonedDateTime zoned) {
            return zoned.toInstant();
        }
        if (time instanceof LocalDateTime local) {
            return local.toInstant(ZoneOffset.UTC);
        }
        if (time instanceof LocalDate date) {
            return date.atStartOfDay().toInstant(ZoneOffset.UTC);
        }
        throw new BadInputException("timeWindow is a duration, so a time is a datetime, a local datetime or a date"
                + (value instanceof Number ? "; for numbers, make timeWindow a number" : ""));
    }

    private static Object parse(String text) {
        try {
            return ISO.parseBest(text.strip(), ZonedDateTime::from, LocalDateTime::from, LocalDate::from);
        } catch (DateTimeException e) {
            throw new BadInputException("timeWindow is a duration, so a time in text looks like '2024-05-17T12:30:00Z',"
                    + " '2024-05-17T12:30' or '2024-05-17'");
        }
    }

    /**
     * Returns the moment that the key {@code time} of a call names, or null if the call does not have that key. A null
     * value is within the window of no disk, so that a missing property does not widen the call.
     *
     * @param call the procedure's name, for the messages
     */
    static @Nullable Moment ofCall(ConfigMap map, LayerConfig layer, String call) {
        if (!map.hasKey("time")) {
            return null;
        }
        TimeWindow window = layer.timeWindow();
        if (window == null) {
            throw new BadInputException(
                    call + " was given a time, but " + layer + " has no times. Leave the key out, or"
                            + " create the layer with the config keys 'time' and 'timeWindow'.");
        }
        Object value = map.get("time");
        try {
            return value == null ? window.never() : moment(window, value);
        } catch (BadInputException e) {
            throw new BadInputException(
                    "A time in " + layer + " cannot be " + show(value) + ": " + e.getMessage() + ".");
        }
    }
}
