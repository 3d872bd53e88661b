package org.lodestream.sql;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.avro.Schema;
import org.lodestream.avro.WireSchema;
import org.lodestream.kafka.Cluster;
import org.lodestream.records.Encoding;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.WireFormat;
import org.lodestream.site.RegistrySettings;
import org.lodestream.site.Site;

/**
 * The statements that let Flink SQL read a site's topics with its own connector and formats.
 *
 * @param relocated whether they are for flink-sql-connector-kafka, which holds Kafka's classes under other names
 */
public record TableDefinition(Site site, String bootstrap, boolean relocated) {
    private static final Pattern KAFKA_CLASS = Pattern.compile("(?<![\\w.\"'/:-])org\\.apache\\.kafka\\.");

    public String statements() {
        return table("poses", site.topics().poses(), WireSchema.POSE) + "\n"
                + table("events", site.topics().events(), WireSchema.EVENT);
    }

    private String table(String name, String topic, WireSchema wire) {
        WireFormat format = site.output().format();
        boolean json = format.encoding() == Encoding.JSON;
        List<String> columns = new ArrayList<>();
        if (format.encoding() == Encoding.AVRO) {
            // Flink's Avro format knows no header, but these ten bytes happen to read as an int and a double.
            Collections.addAll(columns, "`avro_marker` INT NOT NULL", "`avro_fingerprint` DOUBLE NOT NULL");
        }
        for (Schema.Field field :
                wire.schema(json ? FormatVersion.CURRENT : format.version()).getFields()) {
            columns.add(
                    json && field.name().equals("time_us")
                            ? "`time_s` DECIMAL(18, 6)"
                            : "`" + field.name() + "` " + type(field.schema())
                                    + (json || field.schema().isUnion() ? "" : " NOT NULL"));
        }
        if (json) {
            columns.add("`time_us` AS CAST(`time_s` * 1000000 AS BIGINT)");
        }
        columns.add("`robot_time` AS TO_TIMESTAMP_LTZ("
                + (json ? "CAST(`time_s` * 1000 AS BIGINT)" : "`time_us` / 1000") + ", 3)");
        columns.add("`arrival` AS PROCTIME()");
        return "CREATE TABLE `" + name + "` (\n  " + String.join(",\n  ", columns) + "\n) WITH (\n"
                + options(topic).entrySet().stream()
                        .map(option -> "  " + literal(option.getKey()) + " = " + literal(option.getValue()))
                        .collect(Collectors.joining(",\n"))
                + "\n);\n";
    }

    private Map<String, String> options(String topic) {
        Map<String, String> options = new LinkedHashMap<>();
        options.put("connector", "kafka");
        options.put("topic", topic);
        options.put("scan.startup.mode", "earliest-offset");
        options.put(
                "format",
                switch (site.output().format().encoding()) {
                    case AVRO -> "avro";
                    case JSON -> "json";
                    case CONFLUENT -> "avro-confluent";
                });
        RegistrySettings registry = site.registry();
        if (registry != null && site.output().format().encoding() == Encoding.CONFLUENT) {
            options.put("avro-confluent.url", registry.url());
        }
        Properties properties = Cluster.of(bootstrap, site).clientProperties();
        boolean hasSecrets = site.kafka().properties().values().stream().anyMatch(value -> value.contains("${"));
        // The job's own group is not for a query to write its offsets in.
        properties.stringPropertyNames().stream()
                .sorted()
                .filter(key -> !key.equals("group.id") && (hasSecrets || !key.startsWith("config.providers")))
                .forEach(key -> options.put("properties." + key, withClassNames(properties.getProperty(key))));
        options.put("properties.isolation.level", "read_committed");
        return options;
    }

    private String withClassNames(String value) {
        return relocated ? KAFKA_CLASS.matcher(value).replaceAll("org.apache.flink.kafka.shaded.$0") : value;
    }

    private static String type(Schema schema) {
        return switch (schema.getType()) {
            case UNION -> type(schema.getTypes().get(1));
            case LONG -> "BIGINT";
            default -> schema.getType().name();
        };
    }

    private static String literal(String text) {
        return "'" + text.replace("'", "''") + "'";
    }
}
