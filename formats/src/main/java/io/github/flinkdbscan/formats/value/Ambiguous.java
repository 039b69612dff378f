package io.github.flinkdbscan.formats.value;

import io.github.flinkdbscan.formats.option.Doubt;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;

/** Reading would take a guess that could change the result. The message names the option that settles it. */
public final class Ambiguous extends IOException {
    private static final long serialVersionUID = 1L;

    public Ambiguous(String message) {
        super(message);
    }

    /** Throws if any of the doubts stops a run. */
    public static void raise(List<Doubt> doubts) throws Ambiguous {
        if (doubts.stream().anyMatch(Doubt::stops)) {
            throw new Ambiguous(
                    doubts.stream().filter(Doubt::stops).map(Doubt::message).collect(Collectors.joining("\nAlso, ")));
        }
    }
}
