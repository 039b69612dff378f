package io.github.flinkdbscan.formats.option;

/** What a program calls the options. It is found by {@link java.util.ServiceLoader}; without one they go by their constants. */
public interface OptionNames {
    String of(ReadOption option);
}
