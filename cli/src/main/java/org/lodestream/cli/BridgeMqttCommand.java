package org.lodestream.cli;

import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.Cluster;
import org.lodestream.mqtt.Bridge;
import org.lodestream.mqtt.Broker;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "mqtt",
        description = "Takes robots' readings from MQTT to Kafka, and their poses and events back, until Ctrl-C.",
        footer = "  lodestream bridge mqtt --site site.yaml --bootstrap 127.0.0.1:9092 --broker mqtt://127.0.0.1:1883")
final class BridgeMqttCommand extends Action {
    @Mixin
    private SiteOptions siteOptions;

    @Option(names = "--bootstrap", required = true, paramLabel = "HOST:PORT", description = "The Kafka broker.")
    private String bootstrap;

    @Option(
            names = "--broker",
            required = true,
            paramLabel = "URL",
            description = "The MQTT broker: mqtt://HOST:PORT, or mqtts://HOST:PORT for TLS.")
    private String url;

    @Override
    void run() throws Exception {
        Site site = siteOptions.read();
        Broker broker = Broker.of(url, site.mqtt().login());
        Cluster kafka = Cluster.of(bootstrap, site);
        KafkaJob.ensureTopics(site.topics(), kafka, this::note);
        FatalErrors.exitWhenOutOfMemory(this::note);
        Bridge.toBroker(site, kafka, broker, this::note)
                .run(StopSignal.watch(), address -> out().println(ready(site, address) + " Ctrl-C stops it."));
    }

    static String ready(Site site, String address) {
        return Text.printable("Bridge ready on " + address + ": reading "
                + site.mqtt().readingsTopic() + ", writing " + site.mqtt().poseTopic() + ".");
    }
}
