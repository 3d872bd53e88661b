package org.lodestream.registry;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Objects;
import java.util.Optional;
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
    private static final int NO_SUCH_SCHEMA = 40403;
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

    /** Null if the registry says that it has no such schema, or if that is not Avro that can be read alone. */
    @Nullable
    Schema schema(int id) throws IOException, InterruptedException {
        Answer answer = call("/schemas/ids/" + id, null);
        // A proxy in front of a registry that is down may answer 404 too, but not with the registry's own code.
        if (answer.body.path("error_code").asInt() == NO_SUCH_SCHEMA) {
            return null;
        }
        JsonNode found = sound(answer, "schema");
        try {
            return found.path("schemaType").asText("AVRO").equals("AVRO")
                    ? new Schema.Parser().parse(found.path("schema").asText())
                    : null;
        } catch (RuntimeException notAvro) {
            return null;
        }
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
            throw new IOException(
                    "the registry at " + settings.url() + " does not answer ("
                            + Objects.requireNonNullElse(e.getCause(), e) + ")",
                    e);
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
