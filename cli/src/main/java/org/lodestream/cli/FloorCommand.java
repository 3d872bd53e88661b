package org.lodestream.cli;

import picocli.CommandLine.Command;

@Command(
        name = "floor",
        description = "Works with floor magnets.",
        subcommands = {FloorDesignCommand.class, FloorCheckCommand.class},
        footer = "  lodestream floor design --rows 30 --columns 30")
final class FloorCommand {}
