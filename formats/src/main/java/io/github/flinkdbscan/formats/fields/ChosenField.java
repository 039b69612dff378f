package io.github.flinkdbscan.formats.fields;

import io.github.flinkdbscan.formats.option.ReadOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Which fields play one part, and why, for a user to check.
 *
 * @param fields empty if none does
 */
public record ChosenField(String part, List<String> fields, String why) {
    /** Takes a plan that has been surveyed, and the binding of one of its records. */
    public static List<ChosenField> allOf(ReadPlan plan, Binding binding) {
        FieldChoice asked = plan.fields();
        List<ChosenField> all = new ArrayList<>();
        if (plan.each() != null) {
            all.add(of(plan, "each", List.of(plan.each()), ReadOption.EACH, "its elements hold the positions"));
        }
        List<String> position = binding.positionNames();
        if (!asked.gps()) {
            all.add(of(plan, "coordinates", position, ReadOption.COORDINATES, ""));
        } else if (position.size() == 2 && asked.position().size() == 2) {
            all.add(of(
                    plan,
                    "lat",
                    position.subList(0, 1),
                    ReadOption.LAT,
                    byName(plan, position.get(0), FieldAliases.LAT)));
            all.add(of(
                    plan,
                    "lon",
                    position.subList(1, 2),
                    ReadOption.LON,
                    byName(plan, position.get(1), FieldAliases.LAT)));
        } else {
            all.add(of(plan, "position", position, ReadOption.POSITION, "its values are points"));
        }
        if (!binding.hemisphereNames().isEmpty()) {
            all.add(new ChosenField("hemispheres", binding.hemisphereNames(), "their values are N or S, and E or W"));
        }
        List<String> flags = Objects.requireNonNull(plan.found()).fixFlags().stream()
                .map(flag -> Names.bare(flag.substring(0, flag.lastIndexOf('='))))
                .distinct()
                .toList();
        if (!flags.isEmpty()) {
            all.add(new ChosenField("fix", flags, "by its name and values, it says which records are no position"));
        }
        List<String> time = binding.timeNames();
        all.add(of(
                plan,
                "time",
                time,
                ReadOption.TIME,
                time.size() == 1 ? byName(plan, time.get(0), FieldAliases.TIME) : "together they make a time"));
        List<String> id = binding.idNames();
        all.add(of(plan, "id", id, ReadOption.ID, id.isEmpty() ? "" : byName(plan, id.get(0), FieldAliases.ID)));
        for (ReadOption option : List.of(ReadOption.KEY, ReadOption.WEIGHT, ReadOption.WITHIN, ReadOption.KEEP)) {
            if (!asked.names(option).isEmpty()) {
                all.add(of(
                        plan,
                        Names.plain(option.name()),
                        option == ReadOption.KEY ? binding.keyNames() : asked.names(option),
                        option,
                        ""));
            }
        }
        return all;
    }

    private static ChosenField of(ReadPlan plan, String part, List<String> fields, ReadOption option, String whyFound) {
        String why;
        if (fields.isEmpty()) {
            why = "no single field looks like it; name one with " + option;
        } else if (Formulas.namesDefinedIn(plan.fields()).containsAll(fields)) {
            why = "defined with " + ReadOption.FIELD;
        } else if (!plan.fields().names(option).isEmpty()) {
            why = "named with " + option;
        } else {
            why = Objects.requireNonNull(plan.found()).transit() ? "GTFS-Realtime says so" : whyFound;
        }
        return new ChosenField(part, fields, why);
    }

    private static String byName(ReadPlan plan, String field, FieldAliases kind) {
        if (field.matches("(.*\\.)?coordinates\\.[01]")) {
            return "GeoJSON has the longitude first";
        }
        List<String> rivals = Objects.requireNonNull(plan.found()).rivals().stream()
                .filter(kind::fits)
                .toList();
        return "it has a usual name"
                + (kind == FieldAliases.TIME ? ", and its values are times" : "")
                + (rivals.isEmpty() || (kind == FieldAliases.LAT && !kind.fits(field))
                        ? ""
                        : "; by its name, its values or its place it is likelier than " + Names.shown(rivals, " and "));
    }
}
