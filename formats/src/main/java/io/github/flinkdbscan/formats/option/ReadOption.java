package io.github.flinkdbscan.formats.option;

import java.util.ServiceLoader;

/**
 * Something that a user can say about how to read the input. A message that gives advice prints one of these, and the
 * program that uses this module decides what it is called there, through {@link OptionNames}.
 */
public enum ReadOption {
    LAT,
    LON,
    POSITION,
    COORDINATES,
    TIME,
    ID,
    KEY,
    WEIGHT,
    WITHIN,
    KEEP,
    EACH,
    FIELD,
    WHERE,
    LATEST_PER_ID,
    TIME_FORMAT,
    TIME_ZONE,
    DECIMAL,
    ENCODING,
    REJECT_ZERO,
    ACCEPT,
    ZONE_NAME,
    SCHEMA,
    SCHEMA_REGISTRY,
    MESSAGE;

    private static final OptionNames NAMES = ServiceLoader.load(OptionNames.class, OptionNames.class.getClassLoader())
            .findFirst()
            .orElse(Enum::name);

    /** As the user gives it. */
    @Override
    public String toString() {
        return NAMES.of(this);
    }
}
