package io.github.flinkdbscan.formats.row;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/** Tells text from bytes. */
public final class Utf8 {
    private Utf8() {}

    public static boolean isAscii(byte[] bytes, int start) {
        int all = 0;
        for (int i = start; i < bytes.length; i++) {
            all |= bytes[i];
        }
        return all >= 0;
    }

    public static boolean isValid(byte[] bytes) {
        if (isAscii(bytes, 0)) {
            return true;
        }
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(Math.min(bytes.length + 1, 4096));
        CoderResult result;
        do {
            result = decoder.decode(in, out.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }

    /** Where the text starts, behind any byte-order mark. */
    public static int afterMark(byte[] bytes, int start) {
        boolean marked = bytes.length >= start + 3
                && bytes[start] == (byte) 0xEF
                && bytes[start + 1] == (byte) 0xBB
                && bytes[start + 2] == (byte) 0xBF;
        return marked ? start + 3 : start;
    }

    /** Whether a text has the character that stands for bytes which could not be decoded. */
    public static boolean isDamaged(String text) {
        return text.indexOf('\uFFFD') >= 0;
    }
}
