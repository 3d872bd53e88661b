package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lodestream.avro.AvroReadings;
import org.lodestream.inspect.RecordedMountings;
import org.lodestream.inspect.Setting;
import org.lodestream.kafka.Cluster;
import org.lodestream.kafka.Pacer;
import org.lodestream.kafka.ReadingsSender;
import org.lodestream.layout.Purpose;
import org.lodestream.records.ByteInput;
import org.lodestream.records.Encoding;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.Row;
import org.lodestream.records.WireFormat;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "send",
        description = "Sends log files to the readings topic.",
        footer = "  lodestream send --bootstrap 127.0.0.1:9092 start.csv log.csv")
final class SendCommand extends Action {
    private static final int MAX_BATCH = 1000;

    @Option(names = "--bootstrap", required = true, paramLabel = "HOST:PORT", description = "The Kafka broker.")
    private String bootstrap;

    @Mixin
    private LogOptions logs;

    @Option(
            names = "--topic",
            paramLabel = "NAME",
            description = "Default: the site's readings topic. It is made if it is missing.")
    private @Nullable String givenTopic;

    @Mixin
    private OptionalSiteOptions siteOptions;

    @Option(names = "--format", paramLabel = "avro|json|confluent", description = "Default: avro.")
    private Encoding format = Encoding.AVRO;

    @Option(
            names = "--batch",
            paramLabel = "ROWS",
            description = "Rows in each record (default: 20, or 1 with --speed).")
    private @Nullable Integer batchRows;

    @Option(
            names = "--speed",
            paramLabel = "FACTOR",
            description = "Paces the rows: 1 is real time. Default: as fast as it can.")
    private @Nullable Double speed;

    private long rows;
    private boolean sentAsJson;

    @Override
    void run() throws IOException, InterruptedException {
        int rowsPerRecord = batchRows != null ? batchRows : speed == null ? 20 : 1;
        require(rowsPerRecord >= 1 && rowsPerRecord <= MAX_BATCH, "--batch must be from 1 to " + MAX_BATCH);
        require(speed == null || speed > 0, "--speed must be above 0");
        Site site = siteOptions.read();
        // A wrong file is reported before the wait for a broker. A pipe cannot be tried, as it is read only once.
        logs.files().stream()
                .filter(file -> !ByteInput.isStandardInput(file) && (Files.isRegularFile(file) || !Files.exists(file)))
                .forEach(file -> tables(site).open(file, Purpose.READINGS).close());
        List<Setting> mountings = RecordedMountings.unstated(site, tables(site), logs.files(), logs.robotId());
        if (!mountings.isEmpty()) {
            note("Warning: the job does not see the recording's transforms, so its site file needs "
                    + mountings.stream().map(Setting::asOption).collect(Collectors.joining(" ")));
        }
        String topic = Objects.requireNonNullElse(givenTopic, site.topics().readings());
        Cluster kafka = Cluster.of(bootstrap, site);
        kafka.ensure(Cluster.TopicPlan.ofReadings(topic, site.topics()), this::note);
        WireFormat wire = new WireFormat(format, site.output().format().version());
        Pacer pacer = speed == null ? null : new Pacer(speed);
        RejectionLog rejections = new RejectionLog(this::note);
        try (ReadingsSender sender = new ReadingsSender(kafka, topic, wire, rowsPerRecord, this::note)) {
            logs.read(
                    tables(site),
                    batch -> {
                        for (Row row : batch.rows()) {
                            if (pacer != null) {
                                pacer.await(row.timeUs());
                            }
                            sender.send(batch.robotId(), row);
                            sentAsJson |= format != Encoding.JSON && !AvroReadings.holds(row, wire.version());
                            rows++;
                        }
                    },
                    rejections);
            sender.flush();
        }
        rejections.summarise();
        if (sentAsJson) {
            note("Some rows went as JSON, since version " + wire.version().number()
                    + " of the Avro schema has no field for their readings; a site file with \"version: "
                    + FormatVersion.CURRENT.number() + "\" sends them as Avro");
        }
        out().println("Sent " + rows + " rows to " + topic);
    }
}
