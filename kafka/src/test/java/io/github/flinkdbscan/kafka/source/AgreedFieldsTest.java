package io.github.flinkdbscan.kafka.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import io.github.flinkdbscan.formats.value.TimeStyle;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgreedFieldsTest {
    private static final String USUAL = "{'id':'a','time':'2024-01-01T00:00:00Z','lat':1,'lon':2}";
    private static final String LONG_NAMES = USUAL.replace("lat", "latitude").replace("lon", "longitude");

    private final List<String> proposals = new ArrayList<>();
    private final List<String> announced = new ArrayList<>();
    private final List<ReadResult> results = new ArrayList<>();

    private AgreedFields reader(ReadPlan plan) {
        return new AgreedFields(plan, List::of, proposals::add, announced::add);
    }

    private boolean offer(AgreedFields fields, String json) {
        return fields.decode(
                new Message(json.replace('\'', '"').getBytes(StandardCharsets.UTF_8), null, 0, 0, 0), results::add);
    }

    @Test
    void firstRecordWaitsForTheEnumeratorAndIsReadByTheChoiceThatWon() {
        AgreedFields first = reader(Messages.usualJson());
        AgreedFields second = reader(Messages.usualJson());
        assertThat(offer(first, LONG_NAMES)).isFalse();
        assertThat(offer(second, USUAL)).isFalse();
        assertThat(offer(second, USUAL)).isFalse();
        assertThat(proposals).hasSize(2).doesNotHaveDuplicates();
        assertThat(results).isEmpty();

        second.onAgreed(proposals.get(0));
        assertThat(offer(second, USUAL)).isTrue();
        assertThat(results).singleElement().isInstanceOf(Reading.class);
        assertThat(second.saved()).isEqualTo(proposals.get(0));
        assertThat(announced).singleElement().asString().contains("lat = 'latitude'");
    }

    @Test
    void badRecordIsOneRejectOnceItIsKnownThatNobodyHasChosen() {
        AgreedFields fields = reader(Messages.usualJson());
        assertThat(offer(fields, "{'colour':'red'}")).isFalse();
        fields.onAgreed("");
        assertThat(offer(fields, "{'colour':'red'}")).isTrue();
        assertThat(proposals).containsExactly("");
        assertThat(results)
                .singleElement()
                .satisfies(result -> assertThat(result.reject().reason()).isEqualTo(Reject.Reason.MISSING_FIELD));
        assertThat(fields.saved()).isEmpty();
        assertThat(offer(fields, USUAL)).isFalse();
    }

    private static ReadPlan surveyed(FieldChoice fields, TimeStyle times) throws Exception {
        String record = USUAL.replace("}", ",'route':'r','fleet':'f','load':1,'seen':'2024-01-01T00:00:09Z','y':3}")
                .replace('\'', '"');
        return Message.survey(
                List.of(new Message(record.getBytes(StandardCharsets.UTF_8), null, 0, 0, 0)),
                Messages.usualJson().with(fields, null).withTimes(times),
                warning -> {});
    }

    private static ReadPlan surveyed(FieldChoice fields) throws Exception {
        return surveyed(fields, Messages.usualJson().times());
    }

    /** Before format 3 it had no "inUse". */
    private static List<String> savedForms(ReadPlan plan) {
        String now = SavedFields.of(plan, plan.found()).toJson();
        return List.of(now, now.replaceFirst(",\"inUse\".*", "}"));
    }

    @ParameterizedTest
    @CsvSource({"KEY, fleet, route", "WEIGHT, y, load", "ID, fleet, 'id'", "TIME, seen, 'time'", "LAT, y, 'lat'"})
    void otherFieldAtAResumeIsRefusedWithBothOrTakenIfAccepted(ReadOption option, String other, String saved)
            throws Exception {
        FieldChoice before = FieldChoice.usual().with(ReadOption.KEY, "route").with(ReadOption.WEIGHT, "load");
        ReadPlan after = surveyed(before.with(option, other));
        for (String state : savedForms(surveyed(before))) {
            assertThatThrownBy(() -> reader(after).restore(state, false))
                    .cause()
                    .hasMessageMatching(
                            ".*'" + saved + "[',].*but the job asks for.*'" + other + "[',].*--accept new-fields.*");
            AgreedFields accepted = reader(after);
            accepted.restore(state, true);
            assertThat(accepted.saved()).as("what the console names").contains("= '" + other + "'");
        }
    }

    @Test
    void resumeRefusesAnotherDefinitionOfAFieldInUseAndTakesAnyOtherExpression() throws Exception {
        ReadPlan before = surveyed(FieldChoice.usual().withExpressions(List.of("lat=y / 2"), List.of()));
        String state = savedForms(before).get(0);
        reader(surveyed(FieldChoice.usual()
                        .withExpressions(List.of("lat=y / 2", "half=load / 2"), List.of("load > 0"))))
                .restore(state, false);
        ReadPlan other = surveyed(FieldChoice.usual().withExpressions(List.of("lat=y * 2"), List.of()));
        assertThatThrownBy(() -> reader(other).restore(state, false))
                .cause()
                .hasMessageContainingAll("definition 'lat=y / 2'", "definition 'lat=y * 2'");
        assertThatThrownBy(() -> reader(before)
                        .restore(savedForms(surveyed(FieldChoice.usual())).get(0), false))
                .cause()
                .hasMessageContaining("no definition");
    }

    @Test
    void caseCountsInATimeFormatAndInAnExpressionButItsSpacesDoNot() throws Exception {
        ReadPlan found = surveyed(FieldChoice.usual());
        Function<String, ReadPlan> withFormat =
                format -> found.withTimes(new TimeStyle(format, ZoneId.of("UTC"), null, null));
        Function<String, ReadPlan> withField =
                field -> found.with(FieldChoice.usual().withExpressions(List.of(field), List.of()), found.found());
        String north =
                savedForms(withField.apply("lat=route == 'N 1' ? y : -y")).get(0);

        assertThatThrownBy(() -> reader(withFormat.apply("HH:MM"))
                        .restore(savedForms(withFormat.apply("HH:mm")).get(0), false))
                .cause()
                .hasMessageContaining("time format 'HH:MM'");
        for (String other : List.of("lat=route == 'n 1' ? y : -y", "lat=route == 'N1' ? y : -y")) {
            assertThatThrownBy(() -> reader(withField.apply(other)).restore(north, false))
                    .cause()
                    .hasMessageContaining(other);
        }
        reader(withField.apply("lat = route=='N 1' ? y : -y")).restore(north, false);
    }

    @Test
    void sameFieldsResumeWhetherTheyAreNamedOrFoundButNotInAnotherZone() throws Exception {
        ReadPlan usual = surveyed(FieldChoice.usual());
        for (String state : savedForms(usual)) {
            reader(surveyed(FieldChoice.usual()
                            .with(ReadOption.TIME, "TIME")
                            .with(ReadOption.KEEP, "load")
                            .needing(true, true)))
                    .restore(state, false);
            AgreedFields unsurveyed = reader(Messages.usualJson());
            unsurveyed.restore(state, false);
            unsurveyed.start();
        }
        assertThat(proposals)
                .containsExactly(savedForms(usual).get(0), savedForms(usual).get(0));
        ReadPlan inTokyo = surveyed(FieldChoice.usual(), TimeStyle.in(ZoneId.of("Asia/Tokyo")));
        assertThatThrownBy(() -> reader(inTokyo).restore(savedForms(usual).get(0), false))
                .cause()
                .hasMessageContaining("time zone 'Asia/Tokyo'");
    }
}
