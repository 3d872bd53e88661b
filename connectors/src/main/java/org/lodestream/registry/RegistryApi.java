package org.lodestream.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.site.RegistrySettings;
import org.lodestream.site.Secret;
import org.lodestream.tls.Tls;

/** The calls of the registry's REST API that are needed. An {@link IOException} is an outage or a refused login, and may pass. */
final class RegistryApi {
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final String JSON_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final int MAX_ANSWER_BYTES = 1 << 20;
    private static final int MAX_REFERENCES = 100;
    /** No such subject, version or schema. */
    private static final Set<Integer> NOT_FOUND = Set.of(40401, 40402, 40403);

    private static final ObjectMapper JSON = new ObjectMapper();

    private record Answer(int status, JsonNode body) {}

    private final RegistrySettings settings;
    private final HttpClient http;

    RegistryApi(RegistrySettings settings) {
        this.settings = settings;
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(TIMEOUT)
                .sslContext(Tls.of(settings.login()).context())
                .build();
    }

    /** Throws {@link InputException} if the registry has no such schema, or if that is not Avro that can be read. */
    Schema schema(SchemaId id) throws IOException, InterruptedException {
        JsonNode found = fetch(id.path(), id.name());
        String type = found.path("schemaType").asText("AVRO");
        InputException.require(
                type.equals("AVRO"), id.name() + " is of the type " + Text.quote(type) + ", and only Avro is read");
        return parse(found, id.name(), new Schema.Parser(), new HashSet<>());
    }

    /** The parser learns the types of each reference first, and each only once. */
    private Schema parse(JsonNode found, String name, Schema.Parser parser, Set<String> seen)
            throws IOException, InterruptedException {
        for (JsonNode reference : found.path("references")) {
            String subject = reference.path("subject").asText();
            int version = reference.path("version").asInt();
            // A subject that has been deleted softly still serves the schemas that refer to it.
            String path = "/subjects/"
                    + URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20") + "/versions/" + version
                    + "?deleted=true";
            if (seen.add(path)) {
                InputException.require(
                        seen.size() <= MAX_REFERENCES, name + " has over " + MAX_REFERENCES + " references");
                parse(
                        fetch(
                                path,
                                "version " + version + " of subject " + Text.quote(subject) + ", to which " + name
                                        + " refers"),
                        name,
                        parser,
                        seen);
            }
        }
        try {
            return parser.parse(found.path("schema").asText());
        } catch (RuntimeException e) {
            throw new InputException(name + " is not valid Avro: " + Text.quote(String.valueOf(e.getMessage())), e);
        }
    }

    private JsonNode fetch(String path, String name) throws IOException, InterruptedException {
        Answer answer = call(path, null);
        // A proxy in front of a registry that is down may answer 404 too, but not with the registry's own codes.
        int code = answer.body.path("error_code").asInt();
        // A registry from before GUIDs does not know the call.
        if (NOT_FOUND.contains(code) || (code == 404 && path.startsWith(SchemaId.GUIDS))) {
            throw new InputException("the registry at " + settings.url() + " has no " + name);
        } else if (answer.status == 403) {
            throw new IOException(
                    "the registry at " + settings.url() + " does not let this user read " + name + " (HTTP 403)");
        }
        return sound(answer, "schema");
    }

    String silence() {
        return "the registry at " + settings.url() + " has not answered";
    }

    /** Looks first, so that a user who may only read can use a schema that someone else has registered. */
    int register(String subject, Schema schema) throws IOException, InterruptedException {
        String body = JSON.createObjectNode().put("schema", schema.toString()).toString();
        Answer answer = call("/subjects/" + subject, body);
        answer = answer.status == 404 ? call("/subjects/" + subject + "/versions", body) : answer;
        if (answer.status == 409 || answer.status == 422) {
            throw new InputException("the registry at " + settings.url() + " refuses our schema for the subject "
                    + subject + ": " + Text.quote(answer.body.path("message").asText())
                    + "; use another topic, or change the subject's compatibility");
        }
        return sound(answer, "id").path("id").asInt();
    }

    private JsonNode sound(Answer answer, String key) throws IOException {
        if (answer.status != 200 || !answer.body.has(key)) {
            throw new IOException("the registry at " + settings.url()
                    + (answer.status == 401 || answer.status == 403
                            ? " refuses the login"
                            : " gives no answer of its API")
                    + " (HTTP " + answer.status + ")");
        }
        return answer.body;
    }

    private Answer call(String path, @Nullable String posted) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(settings.url() + path))
                .timeout(TIMEOUT)
                .header("Accept", JSON_TYPE + ", application/json");
        if (posted != null) {
            request.header("Content-Type", JSON_TYPE).POST(HttpRequest.BodyPublishers.ofString(posted));
        }
        try {
            authorization().ifPresent(value -> request.header("Authorization", value));
        } catch (InputException beingRenewed) {
            throw new IOException(beingRenewed.getMessage(), beingRenewed);
        }
        var pending = http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        try {
            // The request's own timeout ends with the headers.
            HttpResponse<byte[]> response = pending.get(2 * TIMEOUT.toSeconds(), TimeUnit.SECONDS);
            return new Answer(response.statusCode(), parse(response.body()));
        } catch (ExecutionException | TimeoutException e) {
            pending.cancel(true);
            throw new IOException(silence() + " (" + Objects.requireNonNullElse(e.getCause(), e) + ")", e);
        }
    }

    private static JsonNode parse(byte[] body) {
        try {
            return body.length > MAX_ANSWER_BYTES ? JSON.missingNode() : JSON.readTree(body);
        } catch (IOException noJson) {
            return JSON.missingNode();
        }
    }

    /** The secret is looked up for each call, so that a file of it can be renewed while the job runs. */
    Optional<String> authorization() {
        Secret token = settings.token();
        Secret password = settings.login().password();
        if (token != null) {
            String text = token.reveal().strip();
            // The HTTP client would refuse it too, and repeat it in its message.
            InputException.require(text.matches("[!-~]+"), token.key() + " must be one word of printable ASCII");
            return Optional.of("Bearer " + text);
        }
        return Optional.ofNullable(settings.login().username())
                .map(name -> "Basic "
                        + Base64.getEncoder()
                                .encodeToString((name + ":" + (password == null ? "" : password.reveal()))
                                        .getBytes(StandardCharsets.UTF_8)));
    }
}
