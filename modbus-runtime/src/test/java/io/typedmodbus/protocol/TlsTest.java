package io.typedmodbus.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.LinkException;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.Verdict;
import io.typedmodbus.support.Authority;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlsTest {
  private static final Authority PLANT = new Authority();
  private static final SSLContext SERVER = PLANT.context(PLANT.issue(Scope.LOOPBACK, null));

  @RegisterExtension final Scope scope = new Scope();
  private final RegisterBank bank = new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 7);

  private ModbusUnit client(ModbusSlave slave, KeyManagerFactory key) {
    return scope.connect(slave.port(), master -> master.tls(PLANT.context(key))).unit(1);
  }

  @Test
  void refusesAnUntrustedOrMissingClientCertificate() {
    ModbusSlave slave = scope.serve(builder -> builder.tls(SERVER).unit(1, bank));
    assertThatThrownBy(
            () ->
                client(slave, new Authority().issue(Scope.LOOPBACK, "operator"))
                    .writeSingleRegister(0, 1))
        .isInstanceOf(LinkException.class);
    assertThatThrownBy(() -> client(slave, null).writeSingleRegister(0, 1))
        .isInstanceOf(LinkException.class);
    assertThat(slave.counters().requests()).isZero();
    assertThat(client(slave, PLANT.issue(Scope.LOOPBACK, null)).readHoldingRegisters(0, 1))
        .containsExactly(7);
  }

  @Test
  void takesAClientWithoutCertificateOnlyWhenTold() {
    ModbusSlave slave =
        scope.serve(builder -> builder.tls(SERVER).requireClientCertificate(false).unit(1, bank));
    assertThat(client(slave, null).readHoldingRegisters(0, 1)).containsExactly(7);
  }

  @Test
  void aRoleWithoutPermissionCannotWrite() {
    String operator = "op\u00e9rateur".repeat(20);
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .tls(SERVER)
                    .unit(1, bank)
                    .beforeRequest(
                        request ->
                            !request.isWrite() || request.role().equals(Optional.of(operator))
                                ? Verdict.allow()
                                : Verdict.refuse(1)));
    ModbusUnit viewer = client(slave, PLANT.issue(Scope.LOOPBACK, "viewer"));
    assertThatThrownBy(() -> viewer.writeSingleRegister(0, 1)).hasMessageContaining("exception 01");
    assertThatThrownBy(() -> viewer.readWriteMultipleRegisters(0, 1, 0, 1))
        .hasMessageContaining("exception 01");
    assertThat(viewer.readHoldingRegisters(0, 1)).containsExactly(7);
    client(slave, PLANT.issue(Scope.LOOPBACK, operator)).writeSingleRegister(0, 9);
    assertThat(viewer.readHoldingRegisters(0, 1)).containsExactly(9);
  }

  @Test
  void verifiesTheHostNameUnlessTold() {
    ModbusSlave slave =
        scope.serve(
            builder -> builder.tls(PLANT.context(PLANT.issue("127.0.0.9", null))).unit(1, bank));
    SSLContext context = PLANT.context(PLANT.issue(Scope.LOOPBACK, null));
    assertThatThrownBy(() -> scope.connect(slave.port(), master -> master.tls(context)))
        .isInstanceOf(LinkException.class)
        .hasMessageContaining("No subject alternative names matching");
    assertThat(
            scope
                .connect(slave.port(), master -> master.tls(context).verifyHostName(false))
                .unit(1)
                .readHoldingRegisters(0, 1))
        .containsExactly(7);
  }

  @Test
  void protocolsAndSuitesCanBeSet() {
    String old = "TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA";
    int port =
        scope
            .serve(
                builder ->
                    builder.tls(SERVER).tlsProtocols("TLSv1.2").tlsCipherSuites(old).unit(1, bank))
            .port();

    assertThat(
            scope
                .connect(port, master -> master.tls(SERVER).tlsCipherSuites(old))
                .unit(1)
                .readHoldingRegisters(0, 1))
        .containsExactly(7);
    assertThatThrownBy(
            () -> scope.connect(port, master -> master.tls(SERVER).tlsProtocols("TLSv1.3")))
        .isInstanceOf(LinkException.class)
        .hasMessageContaining("tlsProtocols");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> scope.connect(port, master -> master.tls(SERVER).tlsCipherSuites("TLS_TYPO")))
        .withMessageContainingAll("TLS_TYPO", "jdk.tls.disabledAlgorithms", old);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "16 03 01"})
  void endsAHandshakeThatStalls(String begun) throws Exception {
    ModbusSlave slave =
        scope.serve(
            builder -> builder.tls(SERVER).handshakeTimeout(Duration.ofMillis(100)).unit(1, bank));
    scope.own(Peer.connectTo(slave.port())).send(begun).expectEnd();
    Scope.await("the count", () -> slave.counters().timeouts() == 1);
  }
}
