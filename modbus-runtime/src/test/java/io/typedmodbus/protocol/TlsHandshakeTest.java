package io.typedmodbus.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Authority;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Handshakes with OpenSSL and with the JDK's own sockets. */
class TlsHandshakeTest {
  private static final String SHA_1 = "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA";
  private static final Authority PLANT = new Authority();
  private static final SSLContext OURS = PLANT.context(PLANT.issue(Scope.LOOPBACK, null));
  private static final Logger LOGGER = Logger.getLogger("io.typedmodbus");

  @RegisterExtension final Scope scope = new Scope();
  private final RegisterBank bank = new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 7);
  private final List<String> warnings = new CopyOnWriteArrayList<>();

  @BeforeEach
  void listenToTheLog() {
    Handler handler =
        new Handler() {
          @Override
          public void publish(LogRecord record) {
            warnings.add(record.getMessage());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        };
    LOGGER.addHandler(handler);
    scope.own(() -> LOGGER.removeHandler(handler));
  }

  private void awaitWarning(String words) {
    Scope.await(
        "a warning with " + words,
        () ->
            warnings.stream()
                .anyMatch(
                    warning -> warning.startsWith("Refused 127.0.0.1") && warning.contains(words)));
  }

  private int foreignServer(SSLContext context, Consumer<SSLServerSocket> settings)
      throws IOException {
    SSLServerSocket server =
        (SSLServerSocket)
            scope.own(
                context
                    .getServerSocketFactory()
                    .createServerSocket(0, 5, InetAddress.getLoopbackAddress()));
    server.setEnabledProtocols(new String[] {"TLSv1.2"});
    settings.accept(server);
    assertThat(
            scope.fork(
                () -> {
                  while (true) {
                    SSLSocket socket = scope.own((SSLSocket) server.accept());
                    System.out.println(
                        "The foreign server says: " + catchThrowable(socket::startHandshake));
                  }
                }))
        .isNotDone();
    return server.getLocalPort();
  }

  @Test
  void neitherSideTakesASuiteWithSha1() throws Exception {
    int port = foreignServer(OURS, server -> server.setEnabledCipherSuites(new String[] {SHA_1}));
    assertThatThrownBy(() -> scope.connect(port, master -> master.tls(OURS)))
        .hasMessageContaining("tlsCipherSuites");

    ModbusSlave slave = scope.serve(builder -> builder.tls(OURS).unit(1, bank));
    SSLSocket client =
        (SSLSocket) scope.own(OURS.getSocketFactory().createSocket(Scope.LOOPBACK, slave.port()));
    client.setEnabledCipherSuites(new String[] {SHA_1});
    assertThatThrownBy(client::startHandshake).hasMessageContaining("handshake_failure");
    awaitWarning("cipher suites");
  }

  @Test
  void opensslSeesACleanClose() throws Exception {
    Program.require("openssl", "openssl", "version");
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .tls(OURS)
                    .requireClientCertificate(false)
                    .idleTimeout(Duration.ofMillis(300))
                    .unit(1, bank));

    assertThat(
            Program.run("openssl", "s_client", "-quiet", "-connect", "127.0.0.1:" + slave.port()))
        .doesNotContain("unexpected eof");
  }

  @Test
  void aServerThatRefusesOurCertificateIsNamedAsTheCause() throws Exception {
    int port = foreignServer(OURS, server -> server.setNeedClientAuth(true));
    SSLContext stranger = PLANT.context(new Authority().issue(Scope.LOOPBACK, null));

    // What the master sees depends on who is quicker, so several tries must all name the cause.
    for (int i = 0; i < 10; i++) {
      assertThatThrownBy(() -> scope.connect(port, master -> master.tls(stranger)))
          .hasMessageContaining("our certificate");
    }
  }

  @Test
  void bothSidesNameACriticalRoleExtension() {
    ModbusSlave slave = scope.serve(builder -> builder.tls(OURS).unit(1, bank));
    SSLContext critical = PLANT.context(PLANT.issue(Scope.LOOPBACK, "operator", true));

    assertThatThrownBy(
            () ->
                scope
                    .connect(slave.port(), master -> master.tls(critical))
                    .unit(1)
                    .readHoldingRegisters(0, 1))
        .hasMessageContaining("certificate");
    awaitWarning("must not be marked critical");
  }
}
