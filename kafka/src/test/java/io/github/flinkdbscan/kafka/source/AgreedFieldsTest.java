package io.github.flinkdbscan.kafka.source;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.formats.fields.ReadPlan;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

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

    /** The text is that of release 0.2.0. */
    @Test
    void savedChoiceIsProposedAtTheStartUnlessOtherFieldsAreNamed() {
        String saved =
                ("{'asked':'[[, ], [], null, false, null]','found':{'each':null,'position':['lat','lon'],'hemispheres':[],'times':[['time']],"
                                + "'ids':['id'],'rivals':[],'transit':false,'description':'as saved'}}")
                        .replace('\'', '"');
        ReadPlan usual = Messages.usualJson();
        for (ReadPlan plan : List.of(usual, usual.with(usual.fields().with(ReadOption.ID, "name"), null))) {
            AgreedFields fields = reader(plan);
            fields.restore(saved);
            fields.start();
        }
        assertThat(proposals).containsExactly(saved);
    }
}
