package io.github.flinkdbscan.jobs.stream;

import io.github.flinkdbscan.formats.output.Sources;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.jobs.compat.InputEnd;
import io.github.flinkdbscan.jobs.flink.Pipeline;
import io.github.flinkdbscan.jobs.output.AlertRecords;
import io.github.flinkdbscan.jobs.output.AssignmentRecords;
import io.github.flinkdbscan.jobs.output.JobSettings;
import io.github.flinkdbscan.jobs.output.Marked;
import io.github.flinkdbscan.jobs.output.OutputKey;
import io.github.flinkdbscan.jobs.output.SummaryOrEnd;
import io.github.flinkdbscan.jobs.output.SummaryRecords;
import io.github.flinkdbscan.jobs.output.TotalsRecords;
import io.github.flinkdbscan.jobs.output.TrackNames;
import io.github.flinkdbscan.jobs.report.InputStats;
import io.github.flinkdbscan.kafka.client.Topics;
import io.github.flinkdbscan.kafka.sink.TopicSink;
import io.github.flinkdbscan.kafka.source.Stop;
import io.github.flinkdbscan.kafka.time.TimeRules;
import io.github.flinkdbscan.operator.Alert;
import io.github.flinkdbscan.operator.Assignment;
import io.github.flinkdbscan.operator.ClusterSummary;
import io.github.flinkdbscan.operator.ClusteredStream;
import io.github.flinkdbscan.operator.TrackEnd;
import io.github.flinkdbscan.operator.WindowTotals;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.types.Either;
import org.jspecify.annotations.Nullable;

/** The sinks of a stream job. No function here refers to this object, which can't be sent to a cluster. */
final class JobSinks {
    // The sinks' uids, which savepoints and transactional ids hold.
    static final String ASSIGNMENTS = "assignments";
    static final String TRACKED = "tracked-assignments";
    static final String SUMMARIES = "summaries";
    static final String ALERTS = "alerts";
    static final String TOTALS = "totals";
    private static final String REJECTED = "rejected";
    private static final String TRACK_ENDS = "track-ends";

    private static final int KEYS_IN_HEADER = 20;

    private final StreamJob job;
    private final StreamJob.TopicNames topics;
    private final TopicSink sinks;
    private final Sources sources;
    private final boolean tracks;

    JobSinks(StreamJob job) {
        this.job = job;
        topics = job.topics();
        sinks = new TopicSink(
                job.access(),
                job.guarantee(),
                job.lossPolicy(),
                job.plan().fields().gps(),
                topics.style().avro(),
                JobSettings.of(job.spec(), job.plan().fields(), KEYS_IN_HEADER).toString());
        sources = new Sources(job.input().name(), List.of());
        tracks = job.spec().tracking() != null;
    }

    /** The uid of the stage that marks the ends in a sink's events. */
    static String endsOf(String sink) {
        return "input-end-" + sink;
    }

    /** Whether the job learns only as it runs where its input ends. */
    static boolean findsItsEnd(StreamJob job) {
        return job.stop() == Stop.AT_END && job.rules().until() == Long.MAX_VALUE;
    }

    /** Checks the job's rights on its topics, and ends what earlier runs left open in them. */
    void prepare() throws IOException, InterruptedException {
        Map<String, @Nullable String> all = new LinkedHashMap<>();
        all.put(ASSIGNMENTS, topics.writesAssignments() ? topics.output() : null);
        all.put(TRACKED, topics.writesAssignments() && tracks ? topics.output() : null);
        all.put(REJECTED, topics.rejects());
        all.put(SUMMARIES, topics.summaries());
        all.put(TRACK_ENDS, tracks ? topics.summaries() : null);
        all.put(ALERTS, topics.alerts());
        all.put(TOTALS, topics.totals());
        Map<String, String> present = new LinkedHashMap<>();
        all.forEach((uid, topic) -> {
            if (topic != null) {
                present.put(uid, topic);
            }
        });
        try (Topics brokers = new Topics(job.access())) {
            sinks.prepare(brokers, present, List.copyOf(all.keySet()));
        }
    }

    /** New ones go last, since a checkpoint knows a chain by its first end. */
    void addTo(Pipeline pipeline) {
        ClusteredStream<Reading> clustered = pipeline.clustered();
        List<OutputKey> keys = topics.style().keys();
        AssignmentRecords records = new AssignmentRecords(topics.style().withSource() ? sources : null);
        if (topics.writesAssignments() && tracks) {
            addIdle(ASSIGNMENTS, clustered.assignments(), topics.output());
        } else if (topics.writesAssignments()) {
            add(
                    ASSIGNMENTS,
                    whole(ASSIGNMENTS, clustered.assignments(), Assignment::windowStart),
                    topics.output(),
                    result -> keyOf(keys, result, null),
                    records::json);
        }
        sinks.addRejects(REJECTED, pipeline.rejects(), topics.rejects(), sources);
        if (topics.summaries() != null) {
            addSummaries(clustered, topics.summaries(), keys);
        }
        if (topics.alerts() != null) {
            // Also those of cut windows, or an alert could be cleared and never raised.
            addMarked(
                    ALERTS,
                    clustered.alerts(),
                    new Alerts(),
                    clustered,
                    topics.alerts(),
                    alert -> TrackNames.kafkaKey(alert.key(), alert.track()),
                    AlertRecords::json);
        }
        if (topics.totals() != null) {
            TotalsRecords totals = TotalsRecords.of(job.spec(), topics.writesAssignments());
            add(
                    TOTALS,
                    MarkIncomplete.in(whole(TOTALS, clustered.totals(), WindowTotals::windowStart)),
                    topics.totals(),
                    marked -> OutputKey.of(keys, marked.f0.key(), marked.f0.windowStart(), null, null),
                    (json, marked) -> totals.json(json, marked.f0, marked.f1));
        }
        if (topics.writesAssignments() && tracks) {
            add(
                    TRACKED,
                    whole(
                            TRACKED,
                            clustered.trackedAssignments(),
                            result -> result.assignment().windowStart()),
                    topics.output(),
                    result -> keyOf(keys, result.assignment(), result.track()),
                    (json, result) -> records.json(json, result.assignment(), result.track()));
        }
    }

    private static @Nullable String keyOf(List<OutputKey> keys, Assignment<Reading> result, @Nullable String track) {
        return OutputKey.of(
                keys, result.key(), result.windowStart(), result.record().id(), track);
    }

    /** A track's summaries and its end go through one sink, which keeps them in order. */
    private void addSummaries(ClusteredStream<Reading> clustered, String topic, List<OutputKey> keys) {
        if (!tracks) {
            add(
                    SUMMARIES,
                    whole(SUMMARIES, clustered.summaries(), ClusterSummary::windowStart),
                    topic,
                    summary -> OutputKey.of(keys, summary.key(), summary.windowStart(), null, null),
                    SummaryRecords::json);
            return;
        }
        addMarked(
                SUMMARIES,
                whole(
                        SUMMARIES,
                        clustered.trackEvents(),
                        event -> SummaryOrEnd.of(event).windowStart()),
                new TrackEvents(),
                clustered,
                topic,
                either -> {
                    SummaryOrEnd event = SummaryOrEnd.of(either);
                    return OutputKey.of(keys, event.key(), event.windowStart(), null, event.track());
                },
                (json, marked) ->
                        SummaryRecords.json(json, new Marked<>(SummaryOrEnd.of(marked.event()), marked.endOfInput())));
        addIdle(TRACK_ENDS, clustered.trackEnds(), topic);
    }

    private <T> void addMarked(
            String uid,
            DataStream<T> stream,
            InputEnd.Events<T> events,
            ClusteredStream<Reading> clustered,
            String topic,
            TopicSink.KeyOf<T> key,
            TopicSink.Renderer<Marked<T>> renderer) {
        if (findsItsEnd(job)) {
            DataStream<Tuple2<T, Boolean>> marked = InputEnd.mark(
                    endsOf(uid), stream, events, clustered.reports(), job.spec().windows());
            add(
                    uid,
                    marked,
                    topic,
                    pair -> key.of(pair.f0),
                    (json, pair) -> renderer.render(json, new Marked<>(pair.f0, pair.f1)));
        } else {
            long until = job.rules().until();
            add(
                    uid,
                    stream,
                    topic,
                    key,
                    (json, event) -> renderer.render(json, new Marked<>(event, events.isEndAfter(event, until))));
        }
    }

    private <T> void add(
            String uid, DataStream<T> stream, String topic, TopicSink.KeyOf<T> key, TopicSink.Renderer<T> renderer) {
        InputStats.Written output = switch (uid) {
            case SUMMARIES, TRACK_ENDS -> InputStats.Written.SUMMARIES;
            case ALERTS -> InputStats.Written.ALERTS;
            case TOTALS -> InputStats.Written.TOTALS;
            default -> InputStats.Written.ASSIGNMENTS;
        };
        sinks.add(uid, CountWritten.before(uid, output, stream), topic, key, renderer);
    }

    /** A sink that gets no record. A restored job may have its transactions to commit. */
    private <T> void addIdle(String uid, DataStream<T> stream, String topic) {
        add(
                uid,
                stream.filter(result -> false).uid("none-" + uid).name("none-" + uid),
                topic,
                result -> null,
                (json, result) -> {
                    throw new IllegalStateException("the sink " + uid + " is idle");
                });
    }

    /** Without the sliding windows that the job's start or --until have cut. */
    private <T> DataStream<T> whole(String name, DataStream<T> results, KeySelector<T, Long> windowStart) {
        TimeRules range = job.rules();
        return range.windows().isSliding()
                ? results.filter(new WholeWindows<>(range, windowStart))
                        .uid("whole-" + name)
                        .name("whole-" + name)
                : results;
    }

    private record Alerts() implements InputEnd.Events<Alert> {
        @Override
        public long windowEnd(Alert alert) {
            return alert.windowEnd();
        }

        @Override
        public boolean isEnd(Alert alert) {
            return AlertRecords.isCleared(alert);
        }
    }

    private record TrackEvents() implements InputEnd.Events<Either<ClusterSummary, TrackEnd>> {
        @Override
        public long windowEnd(Either<ClusterSummary, TrackEnd> event) {
            return SummaryOrEnd.of(event).windowEnd();
        }

        @Override
        public boolean isEnd(Either<ClusterSummary, TrackEnd> event) {
            return event.isRight();
        }
    }
}
