package org.lodestream.cli;

import picocli.CommandLine.Command;

@Command(
        name = "bridge",
        description = "Joins the site's Kafka topics to another kind of broker.",
        subcommands = BridgeMqttCommand.class,
        footer = "  lodestream bridge mqtt --site site.yaml --bootstrap 127.0.0.1:9092 --broker mqtt://127.0.0.1:1883")
final class BridgeCommand {}
