package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.flinkdbscan.formats.fields.FieldChoice;
import io.github.flinkdbscan.formats.message.Message;
import io.github.flinkdbscan.formats.message.MessageDecoder;
import io.github.flinkdbscan.formats.message.Messages;
import io.github.flinkdbscan.formats.option.ReadOption;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.reading.Reading;
import io.github.flinkdbscan.formats.reading.Reject;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecoderTest {
    private static final String EXPECTED = "007 2024-01-01T00:00:00Z [1.5, 350.0]";
    private static final String GOOD = "{'id':'007','time':'2024-01-01T00:00:00Z','lat':1.5,'lon':350}";
    private static final String AT = "'id':'007','time':'2024-01-01T00:00:00Z'";

    @ParameterizedTest
    @ValueSource(
            strings = {
                GOOD,
                "{'Vehicle ID':'007','Timestamp':1704067200,'Latitude':'1.5','LNG':' 350 '}",
                "{'device':{'id':'007'},'ts':1704067200000,'position':{'lat':15e-1,'long':350},'route':{'next':{'lat':0,'lon':0}}}",
                "{'id':'007','date':'1 Jan 2024','time':'00:00','where':{'type':'Point','coordinates':[350,1.5]}}",
                "{'type':'Feature','id':'007','properties':{'time':'2024-01-01','lat':9},'geometry':{'coordinates':[350,1.5,12],'type':'Point'}}"
            })
    void usualNamesAreFoundInAnyShapeOfJsonAlsoAsAnotherSpellingOnOneTopic(String record) throws Exception {
        assertThat(read("", record, 1)).containsExactly(EXPECTED);
        assertThat(read("--accept mixed_zones", GOOD + "\n" + record, 1)).containsExactly(EXPECTED, EXPECTED);
        assertThat(read("--accept mixed_zones", record + "\n" + GOOD, 2)).containsExactly(EXPECTED, EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{" + AT + ",'geom':'SRID=4326;POINT Z (350 1.5 9)'}",
                "{" + AT + ",'geom':{'wkb':'AQEAAAAAAAAAAOB1QAAAAAAAAPg/','srid':4326}}",
                "{" + AT + ",'shape':'00000000014075e000000000003ff8000000000000'}",
                "{" + AT + ",'location':'1.5, 350.0'}",
                "{" + AT + ",'cell':'{\\'type\\':\\'Point\\',\\'coordinates\\':[350,1.5]}'}",
                "{" + AT + ",'lat':'N 1\u00B0 30','lon':'350E'}",
                "{" + AT + ",'lat':1.5,'lat_ref':'North','lon':350,'lon_ref':'E'}",
                "{" + AT + ",'lat_e7':15000000,'lon_e7':3500000000}",
                "{'id':{'$oid':'007'},'time':{'$date':{'$numberLong':'1704067200000'}},'lat':{'$numberDouble':'1.5'},'lon':{'type':'Number','value':350}}",
                "{'before':{" + AT + ",'lat':9,'lon':9},'after':" + GOOD
                        + ",'source':{'ts_ms':1804067200000},'ts_ms':1804067200000}",
                "{'id':'007','lat':1.5,'lon':350,'time':'00:00:00','created_at':'2024-01-01T00:00:00Z'}",
                "{'last_updated':1,'data':{'bikes':[{'bike_id':'007','lat':1.5,'lon':350,'last_reported':1704067200}]}}",
                "{'devices':[{'fixes':[],'imei':'x'},{'fixes':[{'lat':1.5,'lon':350}],'imei':'007'}],'time':1704067200}",
                "{'payload':'[" + "{\\'lat\\':1.5,\\'lon\\':350}]'," + AT + "}"
            })
    void positionsTimesAndIdsAreFoundByTheirValuesToo(String record) throws Exception {
        assertThat(read("", record, 1)).containsExactly(EXPECTED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'time':0,'lat':1,'lon':2} x                  |               | malformed     | not valid JSON
            {'time':0,'lat':1,'lat':3,'lon':2}            |               | malformed     | several fields
            {'time':0,'lat':'1d','lon':2}                 |               | malformed     | '1d' is not a number
            {'time':0,'lat':true,'lon':2}                 |               | malformed     | 'true' is not a number
            {'time':0,'lat':null,'lon':2}                 |               | missing_field | latitude has no value
            {'time':0,'lat':{'a':1},'lon':2}              |               | malformed     | latitude is an object
            {'lat':1,'lon':2}                             |               | missing_field | --time
            {'time':0,'lat':1e999,'lon':2}                |               | out_of_range  | Infinity
            {'time':0,'lat':121.47,'lon':31}              |               | out_of_range  | swapped?
            {'time':0,'lat':91,'lon':181}                 |               | no_fix        | not available
            {'time':0,'lat':472100000,'lon':1}            |               | out_of_range  | lat/1e7
            {'time':0,'lat':'1E','lon':2}                 |               | malformed     | hemisphere 'E'
            {'time':'01/02/2024','lat':1,'lon':2}         |               | malformed     | --time-format
            {'type':'Feature','time':0,'geometry':null}   |               | missing_field | no value
            {'type':'LineString','time':0,'coordinates':[[1,2],[3,4]]} |  | malformed     | not a Point
            {'time':0,'gateway':{'lat':1,'lon':2}}        |               | missing_field | no position
            {'time':0,'fixes':[{'lat':1,'lon':2}]}        |               | malformed     | --each 'fixes'
            {'time':0,'p':'SRID=3857;POINT(1 2)'}         | --position p  | malformed     | SRID 3857
            {'time':0,'p':'POLYGON ((0 0,1 1,0 1,0 0))'}  | --position p  | malformed     | 'POLYGON', not a Point
            {'time':0,'p':'POINT EMPTY'}                  | --position p  | missing_field | empty
            """)
    void rejectSaysWhatIsWrong(String record, String flags, String reason, String detail) throws Exception {
        String first = flags == null ? GOOD : "{" + AT + ",'p':'1,2'}";
        Reject reject = Choices.fromTopic(
                        Choices.options(flags == null ? "" : flags), null, Choices.messages(first + "\n" + record), 1)
                .get(1)
                .reject();
        assertThat(reject.reason().word()).isEqualTo(reason);
        assertThat(reject.detail()).contains(detail);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'time':0,'a':[{'lat':1,'lon':2}],'b':[{'lat':1,'lon':2}]}            |                             | choose one with --each
            {'time':0,'lat':1,'lon':2,'planes':[{'hex':'a','lat':1,'lon':2}]}     |                             | give --each for those
            {'time':0,'a':[{'y':1,'x':2},{'y':1,'x':2}]}                          | --lat a.0.y --lon a.0.x     | many points under 'a'
            {'time':0,'a':[[1,2],[3,4]]}                                          | --lat a.0.0 --lon a.0.1     | many points under 'a'
            {'time':0,'a':{'lat':1,'lon':2},'b':{'lat':3,'lon':4}}                |                             | --lat and --lon
            {'date':'2024-01-01','zeit':'2024-01-01 10:00','lat':1,'lon':2}       |                             | 'date', 'zeit'; choose one with --time
            {'time':0,'lat':1,'lon':2,'mmsi':1,'imei':2}                          | --by-id x                   | choose one with --id
            {'time':0,'rxInfo':[{'location':{'latitude':1,'longitude':2}}]}       |                             | name it with --lat
            {'time':0,'lat':1,'lon':2}                                            | --each fixes                | no array 'fixes'
            """)
    void guessIsRefusedWithItsCure(String record, String flags, String message) {
        assertThatThrownBy(() -> read(flags == null ? "" : flags, record, 1)).hasMessageContaining(message);
    }

    @Test
    void recordThatLacksTheChosenFieldsIsNeverReadByOthers() throws Exception {
        String uplink = "{" + AT + ",'object':{'lat':1.5,'lon':350}}";
        assertThat(read(
                        "",
                        uplink + "\n{" + AT + ",'object':{},'location':{'lat':9,'lon':9}}\n{" + AT
                                + ",'object':null,'before':{'lat':9,'lon':9}}",
                        1))
                .containsExactly(EXPECTED, "missing_field@0", "missing_field@0");
        assertThat(read(
                        "--lat lat --lon lon --each a",
                        "{" + AT + ",'lat':9,'lon':9,'a':[{'lat':1.5,'lon':350},{}]}",
                        1))
                .containsExactly(EXPECTED, "missing_field@0");
    }

    @Test
    void eachElementIsAReadingOrARejectWithItsIndex() throws Exception {
        String big = "{'note':'" + "x".repeat(300_000) + "'}";
        String message = "{'a':[" + (GOOD + ",").repeat(250_000) + "7," + big + "," + GOOD + "]}";
        assertThat(message.length()).isGreaterThan(15_000_000);
        List<String> rejects = new ArrayList<>();
        long[] readings = {0};
        Message huge = new Message(Choices.messages(message).get(0), null, 0, 0, 0);
        new MessageDecoder(Message.survey(List.of(huge), Messages.usualJson(), note -> {})).decode(huge, result -> {
            readings[0] += result.reading() == null ? 0 : 1;
            Optional.ofNullable(result.reject())
                    .ifPresent(reject -> rejects.add(
                            reject.reason().word() + " " + reject.origin().index()));
        });
        assertThat(readings[0]).isEqualTo(250_001);
        assertThat(rejects).containsExactly("malformed 250000", "too_large 250001");
    }

    @Test
    void idOfSeveralFieldsIsJoinedAsAKeyIs() throws Exception {
        String records = GOOD.replace("}", ",'fleet':'a|b'}") + "\n" + GOOD.replace("}", ",'fleet':''}");
        assertThat(read("--id fleet,id --by-id x", records, 2)).containsExactly("a\\|b|" + EXPECTED, "missing_field@0");
    }

    @ParameterizedTest
    @CsvSource({"last_updated, last_reported, 2024-01-01T00:00:00Z", "time, fix_time, 2023-12-31T22:00:00Z"})
    void bikesOfASnapshotAreAllThereAtItsTimeButABatchOfFixesKeepsItsOwn(String outer, String inner, String time)
            throws Exception {
        String snapshot =
                "{'" + outer + "':1704067200,'bikes':[{'id':'007','" + inner + "':1704060000,'lat':1.5,'lon':350}]}";
        assertThat(read("", snapshot, 1)).containsExactly("007 " + time + " [1.5, 350.0]");
        assertThatThrownBy(() -> read("", snapshot.replace(inner, "last_seen"), 1))
                .hasMessageContainingAll(outer, "last_seen", "--time");
    }

    @Test
    void brokenLineOfAMessageAndBadBytesInAnUnusedFieldSpoilNothingElse() throws Exception {
        String lines = GOOD + "\n{'id':\n" + GOOD.replace("}", ",'note':'caf\u00E9\0'}") + "\n"
                + GOOD.replace("007", "\u00E9");
        byte[] message = lines.replace('\'', '"').getBytes(StandardCharsets.ISO_8859_1);
        assertThat(Choices.shown(Choices.fromTopic(Choices.options("--by-id x"), null, List.of(message), 1)))
                .containsExactly(EXPECTED, "malformed@0", EXPECTED, "ambiguous@0");
    }

    @Test
    void transitFeedTakesTheVehiclesOwnIdAndTimeElseTheEntitysAndTheHeaders() throws Exception {
        String position = "'position':{'latitude':1.5,'longitude':350}";
        String feed =
                "{'header':{'gtfsRealtimeVersion':'2.0','timestamp':'1704067200'},'entity':[{'id':'t','tripUpdate':{}},{'id':'a','alert':{}},"
                        + "{'id':'007','vehicle':{" + position + "}},{'id':'1','vehicle':{" + position
                        + ",'timestamp':1704067260,'vehicle':{'id':'bus'}}},{'id':'2','vehicle':{}}]}";
        assertThat(read("", feed + "\n{'header':{'gtfsRealtimeVersion':'2.0'}}", 1))
                .containsExactly(EXPECTED, "bus 2024-01-01T00:01:00Z [1.5, 350.0]", "missing_field@0");
    }

    @Test
    void namedFieldsKeepTheirTextAndTheirJson() throws Exception {
        FieldChoice fields = Choices.sensors("v.1", "v.0")
                .with(ReadOption.ID, "n")
                .with(ReadOption.KEY, "site.name")
                .with(ReadOption.WEIGHT, "w")
                .with(ReadOption.KEEP, List.of("extra", "n", "absent"));
        List<ReadResult> records = Choices.fromTopic(
                Choices.options(fields),
                null,
                Choices.messages(
                        "{'v':[1,2],'n':12345678901234567890.50,'site':{'name':'01'},'w':'3','extra':{'a':[1.10,NaN,null]}}\n{'v':[1,2],'site':{'name':'a'},'w':1.5}"),
                1);
        Reading reading = records.get(0).reading();
        assertThat(reading.position()).containsExactly(2, 1);
        assertThat(List.of(reading.id(), reading.key(), reading.weight()))
                .isEqualTo(List.of("12345678901234567890.50", "01", 3L));
        assertThat(reading.attributes())
                .isEqualTo("{'extra':{'a':[1.10,'NaN',null]},'n':12345678901234567890.50,'absent':null}"
                        .replace('\'', '"'));
        assertThat(records.get(1).reject().detail()).contains("not a whole number");
    }

    private static List<String> read(String flags, String messages, int sampled) throws Exception {
        return Choices.shown(Choices.fromTopic(Choices.options(flags), null, Choices.messages(messages), sampled));
    }
}
