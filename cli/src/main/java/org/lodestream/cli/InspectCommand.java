package org.lodestream.cli;

import org.lodestream.inspect.Diagnosis;
import org.lodestream.inspect.Report;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "inspect",
        description = "Lists the sensors, rates and gaps of logs, and warns of the usual mistakes, each with its cure.",
        footer = "  lodestream inspect drive.bag --site site.yaml")
final class InspectCommand extends Action {
    @Mixin
    private LogOptions logs;

    @Mixin
    private OptionalSiteOptions siteOptions;

    @Override
    void run() {
        Site site = siteOptions.read();
        RejectionLog rejections = new RejectionLog(this::note);
        Diagnosis diagnosis = logs.diagnose(site, tables(site), rejections::add);
        rejections.summarise();
        Report.printLogs(diagnosis, this::print);
        print("");
        Report.printFindings(diagnosis.findings(), this::print);
        if (diagnosis.findings().isEmpty()) {
            print("None of the usual mistakes shows.");
        } else if (!siteOptions.given()) {
            print(
                    "\"lodestream init\" writes a site file with these cures, and guesses at columns that were left out.");
        }
    }

    private void print(String line) {
        out().println(Text.printable(line));
    }
}
