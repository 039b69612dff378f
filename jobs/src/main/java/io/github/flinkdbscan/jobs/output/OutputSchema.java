package io.github.flinkdbscan.jobs.output;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.JsonProperties;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;

/** The Avro schema of each output topic. The published DDL and JSON Schemas are made from these. A new field goes last, and may be missing. */
public enum OutputSchema {
    ASSIGNMENTS,
    SUMMARIES,
    ALERTS,
    TOTALS,
    REJECTS;

    /** The property of a string that holds JSON, which a JSON record has in its place. */
    public static final String HOLDS_JSON = "holdsJson";
    /** The property that lists the words that a string may be. Flink's SQL reads no Avro enum. */
    public static final String WORDS = "words";

    private static final Schema TEXT = Schema.create(Schema.Type.STRING);
    private static final Schema INT = Schema.create(Schema.Type.INT);
    private static final Schema LONG = Schema.create(Schema.Type.LONG);
    private static final Schema REAL = Schema.create(Schema.Type.DOUBLE);
    private static final Schema FLAG = Schema.create(Schema.Type.BOOLEAN);
    private static final Schema TIME = LogicalTypes.timestampMillis().addToSchema(Schema.create(Schema.Type.LONG));
    private static final Schema REALS = Schema.createArray(REAL);
    private static final Schema TEXTS = Schema.createArray(TEXT);
    private static final Schema JSON = textWith(HOLDS_JSON, true);

    /** That of summaries and alerts is another for sensor points. */
    public Schema of(boolean gps) {
        return switch (this) {
            case ASSIGNMENTS -> assignments();
            case SUMMARIES -> summaries(gps);
            case ALERTS -> alerts(gps);
            case TOTALS -> totals();
            case REJECTS -> rejects();
        };
    }

    private static Schema assignments() {
        return new Fields()
                .window()
                .may("id", TEXT, "The vehicle or device.")
                .may("time", TIME, "The record's own time.")
                .may("lat", REAL, "Degrees, for GPS points.")
                .may("lon", REAL, "Degrees, for GPS points.")
                .may("coordinates", REALS, "For sensor points.")
                .may("weight", LONG, "With --weight.")
                .may("within", Schema.createMap(REAL), "The values that --within names.")
                .may("attributes", Schema.createMap(orNull(JSON)), "The fields that --keep names.")
                .has("cluster", INT, "Its number within the key and window, or -1 for noise.")
                .has("role", words("core", "border", "noise"), "The point's part in its cluster.")
                .track()
                .may("source", source(), "With --with-source.")
                .truncated()
                .named("Assignment", "One point in one window.");
    }

    private static Schema summaries(boolean gps) {
        return new Fields()
                .window()
                .may(
                        "cluster",
                        INT,
                        "Its number within the key and window. The end of a track has none, nor a size or place.")
                .may("size", LONG, "Its points.")
                .may("core_size", LONG, "Its core points.")
                .place(gps)
                .track()
                .may("event", words("born", "continued", "merged", "split", "ended"), "What happened to the track.")
                .may("from", TEXTS, "The tracks that it came from, the largest share first.")
                .may("into", TEXT, "The track that took most of one that ended.")
                .may("into_uid", TEXT, "The track_uid of that track.")
                .details()
                .named("Summary", "One cluster in one window, or the end of a track.");
    }

    private static Schema alerts(boolean gps) {
        return new Fields()
                .has("event", words("raised", "cleared"), "Whether the crowd has lasted long enough, or is over.")
                .window()
                .track()
                .has("since", TIME, "The start of the crowd's first window.")
                .may("until", TIME, "The end of its last window, once it is cleared.")
                .may("peak_size", LONG, "Its largest size, once it is cleared.")
                .has("size", LONG, "Its points in the latest window that had it.")
                .place(gps)
                .details()
                .named("Alert", "A crowd that has lasted, or its end.");
    }

    private static Schema totals() {
        return new Fields()
                .window()
                .has("assignments", LONG, "How many records the assignments' topic gets for this key and window.")
                .has("points", LONG, "The points that were clustered.")
                .has("clusters", LONG, "The clusters that were found.")
                .has("noise", LONG, "The points in no cluster.")
                .has("eps", REAL, "As applied to this key.")
                .has("min_points", LONG, "As applied to this key.")
                .has("borders", FLAG, "False with --no-borders.")
                .has("latest_per_id", FLAG, "True with --latest-per-id.")
                .may("within", Schema.createMap(TEXT), "The limits of --within.")
                .may("scale", REALS, "With --scale.")
                .may(
                        "incomplete",
                        FLAG,
                        "True if Kafka deleted input that may have been in this window before the job read it.")
                .named("Totals", "The counts and settings of one key and window.");
    }

    private static Schema rejects() {
        return new Fields()
                .has("reason", TEXT, "One word, such as late or malformed.")
                .has("detail", TEXT, "The cause, for a person to read.")
                .has("source", source(), "Where the record is in the input.")
                .may(
                        "record",
                        TEXT,
                        "The fields in use, as JSON. If the record can't be parsed, or with --raw-rejects, the record as it came.")
                .may("record_base64", TEXT, "Its bytes, if they are not UTF-8.")
                .truncated()
                .named("Reject", "A record that was not clustered.");
    }

    private static Schema source() {
        return new Fields()
                .has("topic", TEXT, "The input topic.")
                .has("partition", INT, "The message's partition.")
                .has("offset", LONG, "The message's offset.")
                .may("last_offset", LONG, "The last of a range of offsets that were lost.")
                .may("index", INT, "The place of the point in a message that has several.")
                .named("Source", "A place in the input.");
    }

    private static Schema words(String... words) {
        return textWith(WORDS, List.of(words));
    }

    private static Schema textWith(String property, Object value) {
        Schema text = Schema.create(Schema.Type.STRING);
        text.addProp(property, value);
        return text;
    }

    private static Schema orNull(Schema type) {
        return Schema.createUnion(Schema.create(Schema.Type.NULL), type);
    }

    private static final class Fields {
        private final List<Schema.Field> all = new ArrayList<>();

        Fields has(String name, Schema type, String meaning) {
            all.add(new Schema.Field(name, type, meaning));
            return this;
        }

        Fields may(String name, Schema type, String meaning) {
            all.add(new Schema.Field(name, orNull(type), meaning, JsonProperties.NULL_VALUE));
            return this;
        }

        Fields window() {
            return may("key", TEXT, "With --key.")
                    .has("window_start", TIME, "The first instant of the window.")
                    .has("window_end", TIME, "The first instant after it.");
        }

        Fields track() {
            return may("track", TEXT, "The track's id, which is unique within a key.")
                    .may("track_uid", TEXT, "An id of the track that is unique across keys.");
        }

        Fields place(boolean gps) {
            Schema position = new Fields()
                    .has("lat", REAL, "Degrees.")
                    .has("lon", REAL, "Degrees.")
                    .named("Position", "A place on the Earth.");
            may("distinct_ids", LONG, "Its different ids.")
                    .may("centroid", gps ? position : REALS, "The mean of its points.")
                    .may(
                            "radius",
                            REAL,
                            gps
                                    ? "Metres from the centroid to the furthest point."
                                    : "From the centroid to the furthest point.")
                    .may(
                            "bounds",
                            REALS,
                            gps
                                    ? "West, south, east and north."
                                    : "The least value on each axis, and then the greatest.");
            return gps ? may("hull", JSON, "Its convex hull, as a GeoJSON geometry.") : this;
        }

        Fields details() {
            return may("zone", TEXT, "With --zones, the one that holds the centroid.")
                    .may("members", TEXTS, "With --members, its ids.")
                    .may(Marked.FIELD, FLAG, "True for an end that may have come only because the input ended.")
                    .truncated();
        }

        Fields truncated() {
            return may("truncated", FLAG, "True if a list or text was cut to fit the topic.");
        }

        Schema named(String name, String meaning) {
            return Schema.createRecord(name, meaning, "io.github.flinkdbscan", false, all);
        }
    }
}
