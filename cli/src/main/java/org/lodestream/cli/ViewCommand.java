package org.lodestream.cli;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.lodestream.kafka.Cluster;
import org.lodestream.page.SiteLayers;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import org.lodestream.view.Access;
import org.lodestream.view.LiveView;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "view",
        description = "Serves a live map of the fleet, until Ctrl-C.",
        footer = "  lodestream view --site site.yaml --bootstrap 127.0.0.1:9092")
final class ViewCommand extends Action {
    @Mixin
    private SiteOptions siteOptions;

    @Option(names = "--bootstrap", required = true, paramLabel = "HOST:PORT", description = "The Kafka broker.")
    private String bootstrap;

    @Option(
            names = "--robot",
            split = ",",
            paramLabel = "PATTERN",
            description = "Shows only these robots; * and ? are wild.")
    private List<String> robots = List.of("*");

    @Mixin
    private ListenOptions listen;

    @Override
    void run() throws Exception {
        Site site = siteOptions.read();
        Access access = listen.access();
        SiteLayers layers = SiteLayers.of(site);
        Cluster kafka = Cluster.of(bootstrap, site);
        if (kafka.find(site.topics().poses()) == null) {
            note("There is no topic " + site.topics().poses() + " yet; the map waits for it");
        }
        try (LiveView view = new LiveView(site, layers, kafka, Text.globs(robots), access)) {
            CompletableFuture<?> stopAsked = StopSignal.watch();
            out().println("The map is at " + view.url() + " until Ctrl-C");
            stopAsked.get();
        }
    }
}
