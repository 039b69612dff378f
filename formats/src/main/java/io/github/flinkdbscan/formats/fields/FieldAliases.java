package io.github.flinkdbscan.formats.fields;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** The names that a field usually has, in tiers from the surest down. They are matched without case or punctuation. */
enum FieldAliases {
    LAT(
            "(gps|gnss|decimal|location|position|pos)?(lat|latitude)(deg|degrees|dd|wgs84|ns|e[567])?",
            ".*latitude(e[567])?|latd"),
    LON(
            "(gps|gnss|decimal|location|position|pos)?(lon|lng|long|longitude)(deg|degrees|dd|wgs84|ew|e[567])?",
            ".*longitude(e[567])?|(lon|lng|long)d"),
    POSITION(
            "(gps|geo|current|last)?(position|pos|location|loc|coordinates?|coords?|point|latl(on|ng|ong)|l(on|ng|ong)lat|geom|geometry|gps|geo)"),
    TIME(
            "(base|event|gps|utc|fix)?(time|timestamp|datetime|date)(utc|gmt|ms|s)?|ts|tst|epoch|unixtime|recordedat",
            ".*(datetime|timestamp)|timestamp.*|t",
            "(received|recorded|reported|observed|measured|captured|updated|created|generated|sent|seen|located|position|location|fix|gps|device"
                    + "|event|server|sample|reading|report|update|msg|message)(at|on|time|date|ts|utc)+"
                    + "|last(reported|updated|update|seen|contact)|now|timeposition"),
    ID(
            "mmsi|imei|icao24|(vehicle|device|sensor|vessel|ship|taxi|bus|truck|asset|tracker|unit|driver|entity)id",
            "id",
            "vehicle|device|hex|icao|deveui|uniqueid|vin|vehicleref|(bike|scooter|car|train|aircraft|tag)id"),
    NORTH_SOUTH(
            "(ns|northsouth)(indicator|ind)?|(gps)?(lat|latitude)(ref|dir|direction|hem|hemi|hemisphere|ns|indicator)"),
    EAST_WEST(
            "(ew|eastwest)(indicator|ind)?|(gps)?(lon|lng|long|longitude)(ref|dir|direction|hem|hemi|hemisphere|ew|indicator)");

    static final int NONE = Integer.MAX_VALUE;

    @SuppressWarnings("ImmutableEnumChecker") // the list is unmodifiable
    private final List<Pattern> tiers;

    FieldAliases(String... tiers) {
        this.tiers = Arrays.stream(tiers).map(Pattern::compile).toList();
    }

    /** From 0, or {@link #NONE}. */
    int tierOf(String name) {
        String leaf = Names.leaf(name);
        if (this == ID
                && leaf.equals("id")
                && tiers.get(0).matcher(Names.leaf(Names.parent(name)) + leaf).matches()) {
            return 0;
        }
        for (int tier = 0; tier < tiers.size(); tier++) {
            if (tiers.get(tier).matcher(leaf).matches()) {
                return tier;
            }
        }
        return NONE;
    }

    boolean fits(String name) {
        return tierOf(name) != NONE;
    }
}
