package io.github.flinkdbscan.kafka.registry;

import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.net.ssl.SSLSocketFactory;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.security.oauthbearer.ClientCredentialsJwtRetriever;
import org.apache.kafka.common.security.oauthbearer.JwtRetriever;
import org.apache.kafka.common.security.oauthbearer.JwtRetrieverException;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** How to sign in to a registry, from the settings of --kafka-config under Confluent's keys. No message quotes a value. Not thread-safe. */
final class RegistrySettings implements Serializable {
    static final String PREFIX = "schema.registry.";

    private static final long serialVersionUID = 1L;
    private static final long TOKEN_NANOS = Duration.ofSeconds(5).toNanos();

    private static final Map<String, String> HEADERS = Map.of(
            "bearer.auth.logical.cluster",
            "target-sr-cluster",
            "bearer.auth.identity.pool.id",
            "Confluent-Identity-Pool-Id");
    /** Kafka's own name for each setting of OAuth. */
    private static final Map<String, String> OAUTH = Map.of(
            "bearer.auth.issuer.endpoint.url", "sasl.oauthbearer.token.endpoint.url",
            "bearer.auth.client.id", "sasl.oauthbearer.client.credentials.client.id",
            "bearer.auth.client.secret", "sasl.oauthbearer.client.credentials.client.secret",
            "bearer.auth.scope", "sasl.oauthbearer.scope");

    private static final Set<String> OTHERS = Set.of(
            "url",
            "basic.auth.user.info",
            "basic.auth.credentials.source",
            "bearer.auth.token",
            "bearer.auth.credentials.source");
    private static final Pattern FOR_A_REGISTRY = Pattern.compile(
            "(schema\\.registry|basic\\.auth|bearer\\.auth|proxy|http|use\\.latest|apicurio)\\..*|.*name\\.strategy|auto\\.register\\.schemas|normalize\\.schemas|use\\.schema\\.id");

    private final Properties settings;
    private transient @Nullable SSLSocketFactory sockets;
    private transient @Nullable String token;
    private transient long tokenAt;

    /** Throws {@link IllegalArgumentException} for a way of signing in that it does not have. */
    RegistrySettings(Properties settings) {
        this.settings = settings;
        requireOneOf("basic.auth.credentials.source", "URL", "USER_INFO", "SASL_INHERIT");
        requireOneOf("bearer.auth.credentials.source", "STATIC_TOKEN", "OAUTHBEARER", "SASL_OAUTHBEARER_INHERIT");
    }

    private void requireOneOf(String key, String... known) {
        if (!List.of(known).contains(setting(key).orElse(known[0]))) {
            throw new IllegalArgumentException(key + " in --kafka-config must be one of " + String.join(", ", known));
        }
    }

    /** The keys that look as if they were for a registry, and that nothing reads. */
    List<String> unused() {
        Set<String> ofTls = new ConfigDef().withClientSslSupport().names();
        return settings.stringPropertyNames().stream()
                .filter(FOR_A_REGISTRY.asMatchPredicate())
                .filter(key -> {
                    String own = key.startsWith(PREFIX) ? key.substring(PREFIX.length()) : key;
                    return !(OTHERS.contains(own)
                            || HEADERS.containsKey(own)
                            || ofTls.contains(own)
                            || (OAUTH.containsKey(own) && usesOAuth()));
                })
                .sorted()
                .toList();
    }

    /** Those of each request to this address. */
    Map<String, String> headers(URI address) throws IOException {
        Map<String, String> headers = new HashMap<>();
        HEADERS.forEach((key, header) -> setting(key).ifPresent(value -> headers.put(header, value)));
        Optional<String> bearer = usesOAuth() ? Optional.of(freshToken()) : setting("bearer.auth.token");
        bearer.map(given -> "Bearer " + given.replaceAll("\\s", ""))
                .or(() -> user(address)
                        .map(user ->
                                "Basic " + Base64.getEncoder().encodeToString(user.getBytes(StandardCharsets.UTF_8))))
                .ifPresent(value -> headers.put("Authorization", value));
        return headers;
    }

    private Optional<String> user(URI address) {
        if (setting("basic.auth.credentials.source").orElse("").equals("SASL_INHERIT")) {
            Map<String, ?> login = brokerLogin().get(0).getOptions();
            if (!login.containsKey("username") || !login.containsKey("password")) {
                throw new KafkaException("SASL_INHERIT needs a username and a password in sasl.jaas.config");
            }
            return Optional.of(login.get("username") + ":" + login.get("password"));
        }
        return setting("basic.auth.user.info").or(() -> Optional.ofNullable(address.getUserInfo()));
    }

    /** The login for the brokers, as Kafka's own clients read it: from sasl.jaas.config, or else from the JVM's JAAS file. */
    private List<AppConfigurationEntry> brokerLogin() {
        String text = settings.getProperty("sasl.jaas.config");
        try {
            return JaasContext.loadClientContext(
                            text == null ? Map.of() : Map.of("sasl.jaas.config", new Password(text)))
                    .configurationEntries();
        } catch (IllegalArgumentException | KafkaException e) {
            // Kafka's own message may quote a part of the password.
            throw new KafkaException("sasl.jaas.config is missing, or is not valid JAAS");
        }
    }

    private boolean usesOAuth() {
        return setting("bearer.auth.credentials.source")
                .map(source -> source.contains("OAUTHBEARER"))
                .orElse(setting("bearer.auth.issuer.endpoint.url").isPresent());
    }

    /** By Kafka's own code. Schemas are seldom asked for, so a token serves one burst of requests, and never has time to expire. */
    private String freshToken() throws IOException {
        if (token == null || System.nanoTime() - tokenAt > TOKEN_NANOS) {
            boolean inherits =
                    setting("bearer.auth.credentials.source").orElse("").endsWith("INHERIT");
            Map<String, Object> given = new HashMap<>(inherits ? under("", "sasl.") : Map.of());
            OAUTH.forEach((own, kafkas) -> setting(own).ifPresent(value -> given.put(kafkas, value)));
            List<AppConfigurationEntry> login = inherits && given.containsKey("sasl.jaas.config")
                    ? brokerLogin()
                    : List.of(new AppConfigurationEntry(
                            OAuthBearerLoginModule.class.getName(),
                            AppConfigurationEntry.LoginModuleControlFlag.REQUIRED,
                            under(PREFIX, "ssl.")));
            try (JwtRetriever retriever = new ClientCredentialsJwtRetriever()) {
                retriever.configure(
                        new ConfigDef().withClientSaslSupport().parse(given),
                        OAuthBearerLoginModule.OAUTHBEARER_MECHANISM,
                        login);
                token = retrieve(retriever);
            }
            tokenAt = System.nanoTime();
        }
        return token;
    }

    /** Kafka throws the same for a server's failure as for a wrong setting. */
    private static String retrieve(JwtRetriever retriever) {
        try {
            return retriever.retrieve();
        } catch (KafkaException e) {
            throw new JwtRetrieverException(e);
        }
    }

    /** By Kafka's own code, so that the stores are given as for a broker. */
    SSLSocketFactory sockets() {
        if (sockets == null) {
            try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
                factory.configure(new ConfigDef().withClientSslSupport().parse(under(PREFIX, "ssl.")));
                sockets = factory.sslContext().getSocketFactory();
            }
        }
        return sockets;
    }

    /** The settings whose keys start with both, without the first. */
    private Map<String, Object> under(String prefix, String start) {
        return settings.stringPropertyNames().stream()
                .filter(key -> key.startsWith(prefix + start))
                .collect(Collectors.toMap(key -> key.substring(prefix.length()), settings::getProperty));
    }

    private Optional<String> setting(String key) {
        return Optional.ofNullable(settings.getProperty(key, settings.getProperty(PREFIX + key)))
                .map(String::strip)
                .filter(value -> !value.isEmpty());
    }
}
