package io.github.flinkdbscan.jobs.decode;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.flinkdbscan.jobs.record.Decoded;
import io.github.flinkdbscan.jobs.record.Origin;
import io.github.flinkdbscan.jobs.record.Reading;
import io.github.flinkdbscan.jobs.record.Reject;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecoderTest {
    private static final String EXPECTED = "007 2024-01-01T00:00:00Z [1.5, 350.0]";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'id':'007','time':'2024-01-01T00:00:00Z','lat':1.5,'lon':350}",
                "{'Vehicle ID':'007','Timestamp':1704067200,'Latitude':'1.5','LNG':' 350 '}",
                "{'device':{'id':'007'},'ts':1704067200000,'position':{'lat':15e-1,'long':350},'route':{'next':{'lat':0,'lon':0}}}",
                "{'id':'007','date':'1 Jan 2024','time':'00:00','where':{'type':'Point','coordinates':[350,1.5]}}",
                "{'type':'Feature','id':'007','properties':{'time':'2024-01-01','lat':9},'geometry':{'coordinates':[350,1.5,12],'type':'Point'}}"
            })
    void usualNamesAreFoundInAnyShapeOfJson(String record) {
        assertThat(Choices.shown(decode(FieldChoice.usual(), record))).isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'time':0,'lat':1,'lon':2} {}                 | malformed     | more after
            {'time':0,'lat':1,'lat':3,'lon':2}            | malformed     | several fields
            {'time':0,'lat':'1d','lon':2}                 | malformed     | '1d' is not a number
            {'time':0,'lat':true,'lon':2}                 | malformed     | 'true' is not a number
            {'time':0,'lat':null,'lon':2}                 | missing_field | latitude has no value
            {'lat':1,'lon':2}                             | missing_field | --time
            {'time':0,'lat':1e999,'lon':2}                | out_of_range  | Infinity
            {'time':0,'lat':121.47,'lon':31}              | out_of_range  | swapped?
            {'time':'01/02/2024','lat':1,'lon':2}         | malformed     | --time-format
            {'type':'Feature','time':0,'geometry':null}   | missing_field | no value
            {'type':'LineString','time':0,'coordinates':[[1,2],[3,4]]} | malformed | not a Point
            """)
    void rejectSaysWhatIsWrong(String record, String reason, String detail) {
        Reject reject = decode(FieldChoice.usual(), record).reject();
        assertThat(reject.reason().word()).isEqualTo(reason);
        assertThat(reject.detail()).contains(detail);
    }

    @Test
    void namedFieldsKeepTheirTextAndTheirJson() {
        FieldChoice fields = new FieldChoice(
                false,
                List.of("v.1", "v.0"),
                List.of(),
                "n",
                "site.name",
                "w",
                List.of("extra", "n", "absent"),
                false,
                false,
                false);
        Reading reading = decode(
                        fields,
                        "{'v':[1,2],'n':12345678901234567890.50,'site':{'name':'01'},'w':'3','extra':{'a':[1.10,NaN,null]}}")
                .reading();
        assertThat(reading.position()).containsExactly(2, 1);
        assertThat(List.of(reading.id(), reading.key(), reading.weight()))
                .isEqualTo(List.of("12345678901234567890.50", "01", 3L));
        assertThat(reading.attributes())
                .isEqualTo("{'extra':{'a':[1.10,'NaN',null]},'n':12345678901234567890.50,'absent':null}"
                        .replace('\'', '"'));
        assertThat(decode(fields, "{'v':[1,2],'site':{'name':'a'},'w':1.5}")
                        .reject()
                        .detail())
                .contains("not a whole number");
    }

    static Decoded decode(FieldChoice fields, String record) {
        return new Decoder(Choices.options(fields).forKafka())
                .decode(record.replace('\'', '"').getBytes(StandardCharsets.UTF_8), new Origin(0, 0, 0));
    }
}
