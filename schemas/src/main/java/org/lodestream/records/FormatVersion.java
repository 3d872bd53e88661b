package org.lodestream.records;

import java.util.stream.Stream;

/** The version of a site file, which is also that of the schemas that are written for it. Readers take every version. */
public enum FormatVersion {
    V1(1),
    V2(2),
    V3(3);

    public static final FormatVersion CURRENT = V3;

    private final int number;

    FormatVersion(int number) {
        this.number = number;
    }

    public int number() {
        return number;
    }

    public static FormatVersion of(int number) {
        return Stream.of(values())
                .filter(version -> version.number == number)
                .findAny()
                .orElseThrow();
    }
}
