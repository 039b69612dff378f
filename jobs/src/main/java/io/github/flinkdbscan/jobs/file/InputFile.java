package io.github.flinkdbscan.jobs.file;

import io.github.flinkdbscan.jobs.decode.BadRecord;
import io.github.flinkdbscan.jobs.decode.Binding;
import io.github.flinkdbscan.jobs.decode.Decoder;
import io.github.flinkdbscan.jobs.decode.Decoding;
import io.github.flinkdbscan.jobs.decode.Row;
import io.github.flinkdbscan.jobs.record.Decoded;
import io.github.flinkdbscan.jobs.record.Origin;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.function.BiPredicate;
import java.util.function.Consumer;

/** A file, with all that is needed to read it. */
public final class InputFile implements Serializable {
    private static final long serialVersionUID = 1L;

    private final String name;
    private final String path;
    private final String charset;
    private final Framing framing;
    private final Decoding decoding;

    InputFile(String name, Path path, Charset charset, Framing framing, Decoding decoding) {
        this.name = name;
        this.path = path.toString();
        this.charset = charset.name();
        this.framing = framing;
        this.decoding = decoding;
    }

    public String name() {
        return name;
    }

    /** About how long the file is once unzipped. */
    public long estimatedBytes() throws IOException {
        return Encoding.estimatedBytes(Path.of(path));
    }

    public Decoding decoding() {
        return decoding;
    }

    /** Streams the file's records. {@code part} is its place among the inputs. */
    public void read(int part, Consumer<Decoded> action) throws IOException {
        Decoder decoder = new Decoder(decoding);
        long[] offset = {0};
        forEachRecord((record, line) -> {
            action.accept(decoder.decode(record, new Origin(part, offset[0]++, line)));
            return true;
        });
    }

    /** Streams the rows that can be split and bound, until the visitor returns false. */
    void forEachRow(BiPredicate<Row, Binding> visitor) throws IOException {
        Decoder decoder = new Decoder(decoding);
        forEachRecord((record, line) -> {
            try {
                Row row = decoding.format().parse(record);
                return visitor.test(row, decoder.bind(row));
            } catch (BadRecord e) {
                return true;
            }
        });
    }

    void forEachRecord(Framing.Visitor visitor) throws IOException {
        try (InputStream in = Encoding.asUtf8(Path.of(path), Charset.forName(charset))) {
            framing.forEach(in, visitor);
        } catch (IOException e) {
            throw new UnreadableFile(name, e);
        }
    }

    InputFile with(Decoding settled) {
        return new InputFile(name, Path.of(path), Charset.forName(charset), framing, settled);
    }

    String describe() {
        return framing.describe() + (charset.equals("UTF-8") ? "" : ", in " + charset);
    }
}
