package io.github.flinkdbscan.formats.file;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The files of folders and archives that are not read, for a few lines that say which and why. */
final class LeftOut {
    private static final int NAMED = 3;

    private final Map<String, List<String>> byReason = new LinkedHashMap<>();

    /** The reason finishes the sentence "left out, as …", and fits one file as well as several. */
    void add(String name, String reason) {
        byReason.computeIfAbsent(reason, unused -> new ArrayList<>()).add(name);
    }

    /** For a path within a folder or archive. If it is hidden, notes the file or folder that hides it, and returns true. */
    boolean addIfHidden(String parent, List<String> steps) {
        for (int depth = 0; depth < steps.size(); depth++) {
            String step = steps.get(depth);
            // A folder such as _day=1 holds a partition of a table.
            if (step.matches("(?s)\\.(?!\\.?$).*|_[^=]*")) {
                String name = parent + "/" + String.join("/", steps.subList(0, depth + 1));
                String reason = step.equals("__MACOSX")
                        ? "that holds only macOS's notes on the files"
                        : "a name that starts with . or _ is read only when it is given itself";
                List<String> known = byReason.getOrDefault(reason, List.of());
                if (known.isEmpty() || !known.get(known.size() - 1).equals(name)) {
                    add(name, reason);
                }
                return true;
            }
        }
        return false;
    }

    void tell(Consumer<String> notes) {
        byReason.forEach((reason, names) -> notes.accept("warning: left out "
                + names.stream()
                        .limit(NAMED)
                        .map(name -> name.replaceAll("\\p{Cc}", "?"))
                        .collect(Collectors.joining(", "))
                + (names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "") + ", as " + reason));
    }
}
