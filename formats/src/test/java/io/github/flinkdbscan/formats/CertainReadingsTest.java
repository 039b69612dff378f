package io.github.flinkdbscan.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import io.github.flinkdbscan.formats.reading.ReadResult;
import io.github.flinkdbscan.formats.row.Limits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Forms that have just one right reading, and so need no option. */
class CertainReadingsTest {
    private static final String READ = "v1 2025-03-18T09:30:05Z [47.21, -21.55]";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'time':'/Date(1742290205000)/'",
                "'time':'/Date(1742290205000+0900)/'",
                "'time':[2025,3,18,9,30,5]",
                "'time':[2025,3,18,9,30,5,0]",
                "'time':{'seconds':1742290205,'nanos':0}",
                "'time':{'_seconds':1742290205,'_nanoseconds':0}",
                "'time':{'epochSecond':1742290205,'nano':0}",
                "'time':{'year':2025,'monthValue':3,'dayOfMonth':18,'hour':9,'minute':30,'second':5}",
                "'year':2025,'month':3,'day':18,'time':'09:30:05'",
                "'time':'2025-03-18 10:30:05 CET'",
                "'time':'Tue Mar 18 05:30:05 EDT 2025'",
                "'time':'2025-03-18 20:30:05 AEDT'",
                "'time':'2025-03-18 04:30:05 America/Chicago'"
            })
    void timeIsRead(String time) throws Exception {
        assertThat(Choices.shown(read(message(time)))).containsExactly(READ);
    }

    @Test
    void messageThatItsProducerPackedIsUnpacked() throws Exception {
        byte[] plain = message("'time':1742290205");
        assertThat(Choices.shown(read(packed(plain, true), packed(plain, false), Zstd.compress(plain), plain)))
                .containsExactly(READ, READ, READ, READ);
    }

    @Test
    void packedMessageThatIsHugeDamagedOrOfAnotherKindIsOneReject() throws Exception {
        byte[] plain = message("'time':1742290205");
        byte[] huge = new byte[Limits.MESSAGE_BYTES + 1];
        List<ReadResult> results = read(
                plain, packed(huge, true), Zstd.compress(huge), Arrays.copyOf(packed(plain, true), 30), new byte[] {
                    4, 0x22, 0x4D, 0x18, 0
                });
        assertThat(results.subList(1, 5))
                .extracting(result ->
                        result.reject().reason().word() + " " + result.reject().detail())
                .satisfiesExactly(
                        reject -> assertThat(reject).startsWith("too_large"),
                        reject -> assertThat(reject).startsWith("too_large"),
                        reject -> assertThat(reject).contains("gzip, and is damaged"),
                        reject -> assertThat(reject).contains("lz4, which is not read"));
    }

    private static byte[] message(String time) {
        return Choices.messages("{'id':'v1'," + time + ",'lat':47.21,'lon':-21.55}")
                .get(0);
    }

    private static List<ReadResult> read(byte[]... messages) throws Exception {
        return Choices.fromTopic(Choices.options(""), null, List.of(messages), 1);
    }

    private static byte[] packed(byte[] plain, boolean gzip) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = gzip ? new GZIPOutputStream(bytes) : new DeflaterOutputStream(bytes)) {
            out.write(plain);
        }
        return bytes.toByteArray();
    }
}
