package org.lodestream.cli;

import picocli.CommandLine.Command;

@Command(
        name = "markers",
        description = "Works with camera markers.",
        subcommands = {MarkersPrintCommand.class, MarkersDetectCommand.class, MarkersSurveyCommand.class},
        footer = "  lodestream markers print --ids 0-9 --side 0.15 --out markers.pdf")
final class MarkersCommand {}
