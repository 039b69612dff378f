package io.github.flinkdbscan.formats.file;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files of folders and archives that are not read, for a few lines that say which and why. */
final class LeftOut {
    private static final int NAMED = 3;

    private final Map<String, List<String>> byReason = new LinkedHashMap<>();
    private final List<String> otherKinds = new ArrayList<>();

    /** The reason finishes the sentence "left out, as …", and fits one file as well as several. */
    void add(String name, String reason) {
        byReason.computeIfAbsent(reason, unused -> new ArrayList<>()).add(name);
    }

    /** For a file in a form that is not read. */
    void addOtherKind(String name, String reason) {
        add(name, reason);
        if (isNamedAsData(name)) {
            otherKinds.add(name + ": " + reason);
        }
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

    /** Those whose names promise records in a form that is not read, each with the reason. */
    Stream<String> ofData() {
        return otherKinds.stream();
    }

    static boolean isNamedAsData(String name) {
        return name.matches("(?is).*\\.(xlsx?|ods|km[lz]|arrow|feather|tar|tgz|7z|(csv|tsv|jsonl?)(\\.\\w+)?)");
    }

    void tell(Consumer<String> notes) {
        byReason.forEach((reason, names) -> notes.accept("Left out "
                + names.stream()
                        .limit(NAMED)
                        .map(name -> name.replaceAll("\\p{Cc}", "?"))
                        .collect(Collectors.joining(", "))
                + (names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "") + ", as " + reason));
    }
}
