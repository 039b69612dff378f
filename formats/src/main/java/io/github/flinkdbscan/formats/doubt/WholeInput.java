package io.github.flinkdbscan.formats.doubt;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.option.Doubt;
import io.github.flinkdbscan.formats.option.Rule;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Sees every record of an input that has an end, for the faults that a few records have, or that begin after the sample. */
public final class WholeInput implements Consumer<ReadResult> {

    private final ReadPlan plan;
    private final boolean followsIds;
    private final Outliers outliers = new Outliers();
    private final SharedIds ids = new SharedIds();

    public WholeInput(ReadPlan plan) {
        this.plan = plan;
        followsIds = plan.fields().gps()
                && plan.fields().idNeeded()
                && plan.hasTimes()
                && plan.checks().raises(Rule.SHARED_ID);
    }

    @Override
    public void accept(ReadResult result) {
        outliers.add(result);
        if (followsIds && result instanceof Reading reading) {
            ids.add(reading, "");
        }
    }

    /** Takes any sample of the input, from which the advice gets the names of the fields. */
    public List<Doubt> doubts(Evidence sample) {
        if (sample.binding() == null) {
            return List.of();
        }

        return Stream.of(
                        PositionFields.swapped(sample, outliers),
                        Placeholders.find(sample, outliers),
                        Clocks.stray(sample, outliers)
                                .filter(doubt -> plan.fields().timeMatters()),
                        Ids.shared(sample, ids, List.of()))
                .flatMap(Function.identity())
                .filter(doubt -> plan.checks().raises(Objects.requireNonNull(doubt.rule())))
                .map(doubt -> new Doubt(
                        doubt.rule(), true, doubt.problem(), SampleChecks.keepingDateOrder(doubt.advice(), sample)))
                .limit(1)
                .toList();
    }
}
