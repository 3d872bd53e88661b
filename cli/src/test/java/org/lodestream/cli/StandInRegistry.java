package org.lodestream.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** As much of a schema registry as its REST API's documentation says that clients need, with one user. */
final class StandInRegistry implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    final AtomicInteger refused = new AtomicInteger();
    final Set<Integer> forbidden = ConcurrentHashMap.newKeySet();
    volatile boolean down;
    private final Map<String, Object> canned = new ConcurrentHashMap<>();
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final List<Schema> schemas = new ArrayList<>();
    private final Map<String, List<Schema>> subjects = new HashMap<>();

    private record Answer(int status, Object body) {
        static Answer error(int code) {
            return new Answer(code / 100, Map.of("error_code", code, "message", "error " + code));
        }
    }

    StandInRegistry() throws IOException {
        server.createContext("/", exchange -> {
            Answer answer = answer(exchange);
            exchange.getResponseHeaders().set("Content-Type", "application/vnd.schemaregistry.v1+json");
            exchange.sendResponseHeaders(answer.status, 0);
            JSON.writeValue(exchange.getResponseBody(), answer.body);
        });
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** For what the rest of this class does not model, such as references. */
    void serve(String path, Map<String, Object> body) {
        canned.put(path, body);
    }

    private Answer answer(HttpExchange exchange) throws IOException {
        if (down) {
            refused.incrementAndGet();
            return Answer.error(50001);
        }
        if (!("Basic " + Base64.getEncoder().encodeToString("fleet:sesame".getBytes(StandardCharsets.UTF_8)))
                .equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            return Answer.error(40101);
        }
        if (canned.containsKey(exchange.getRequestURI().getPath())) {
            return forbidden.stream()
                            .anyMatch(id -> exchange.getRequestURI().getPath().equals("/schemas/ids/" + id))
                    ? Answer.error(40301)
                    : new Answer(200, canned.get(exchange.getRequestURI().getPath()));
        }
        List<String> path =
                List.of(exchange.getRequestURI().getPath().substring(1).split("/", -1));
        if (path.get(0).equals("schemas")) {
            int id = path.get(1).equals("guids")
                    ? (int) UUID.fromString(path.get(2)).getLeastSignificantBits()
                    : Integer.parseInt(path.get(2));
            return id < 1 || id > schemas.size()
                    ? Answer.error(40403)
                    : new Answer(200, Map.of("schema", schemas.get(id - 1).toString()));
        }
        if (!path.get(0).equals("subjects")) {
            return Answer.error(40400);
        }
        List<Schema> versions = subjects.computeIfAbsent(path.get(1), name -> new ArrayList<>());
        Schema schema = exchange.getRequestMethod().equals("POST")
                ? new Schema.Parser()
                        .parse(JSON.readTree(exchange.getRequestBody())
                                .path("schema")
                                .asText())
                : versions.isEmpty() ? null : versions.get(versions.size() - 1);
        if (path.size() == 3) {
            Stream.of(versions, schemas).filter(list -> !list.contains(schema)).forEach(list -> list.add(schema));
        }
        return !versions.contains(schema)
                ? Answer.error(versions.isEmpty() ? 40401 : 40403)
                : new Answer(
                        200,
                        Map.of(
                                "subject",
                                path.get(1),
                                "id",
                                schemas.indexOf(schema) + 1,
                                "guid",
                                new UUID(7, schemas.indexOf(schema) + 1).toString(),
                                "version",
                                versions.indexOf(schema) + 1,
                                "schema",
                                schema.toString()));
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
