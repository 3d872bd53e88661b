package org.lodestream.cli;

import org.lodestream.sql.TableDefinition;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sql",
        description = "Prints the CREATE TABLE statements with which Flink SQL reads the site's poses and events.",
        footer = "  lodestream sql --site site.yaml --bootstrap kafka:9092")
final class SqlCommand extends Action {
    @Mixin
    private SiteOptions siteOptions;

    @Option(
            names = "--bootstrap",
            paramLabel = "HOST:PORT",
            description = "The Kafka broker, as Flink reaches it (default: ${DEFAULT-VALUE}).")
    private String bootstrap = "127.0.0.1:9092";

    @Option(
            names = "--plain-kafka",
            description = "For flink-connector-kafka with Kafka's own jar, in place of flink-sql-connector-kafka.")
    private boolean plainKafka;

    @Override
    void run() {
        out().print(new TableDefinition(siteOptions.read(), bootstrap, !plainKafka).statements());
        out().flush();
    }
}
