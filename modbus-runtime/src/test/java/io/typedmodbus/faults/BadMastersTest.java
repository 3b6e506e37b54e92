package io.typedmodbus.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.AddressRanges;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a slave does about masters that misbehave. */
class BadMastersTest {
  private static final String READ = Hex.mbap(1, "01 03 0000 0001");
  private static final String REPLY = Hex.mbap(1, "01 03 02 0007");

  @RegisterExtension final Scope scope = new Scope();
  private final RegisterBank bank =
      new RegisterBank().add(Table.HOLDING_REGISTERS, 0, 125).set(Table.HOLDING_REGISTERS, 0, 7);
  private ModbusSlave slave;

  private void start(UnaryOperator<SlaveBuilder> settings) {
    slave = scope.serve(builder -> settings.apply(builder.unit(1, bank)));
  }

  private Peer connect() throws IOException {
    return scope.own(Peer.connectTo(slave.port()));
  }

  @ParameterizedTest
  @EnumSource
  void framesMayBeGluedOrComeAByteAtATime(Framing framing) throws Exception {
    start(builder -> builder.framing(framing).frameSilence(Scope.PATIENT));
    String read = Hex.frame(framing, 1, "01 03 0000 0001");
    String reply = Hex.frame(framing, 1, "01 03 02 0007");
    Peer peer = connect().send(read.repeat(500)).expect(reply.repeat(500));
    for (int at = 0; at < read.length(); at += 2) {
      peer.send(read.substring(at, at + 2));
      Scope.injectPause(25);
    }
    peer.expect(reply);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0001 0000 0006 01"})
  void oneThatVanishesOrStallsIsReleased(String sent) throws Exception {
    start(
        builder ->
            sent.isEmpty()
                ? builder.idleTimeout(Duration.ofMillis(200))
                : builder.frameTimeout(Duration.ofMillis(200)));
    connect().send(sent).expectEnd();
    Scope.await("its release", () -> slave.connections() == 0);
    assertThat(slave.counters().timeouts()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"vanishes", "stalls", "pauses", "stops reading"})
  void aBriskMasterIsStillWatchedOver(String then) throws Exception {
    Duration limit = Duration.ofMillis(500);
    start(
        builder ->
            then.equals("vanishes") ? builder.idleTimeout(limit) : builder.frameTimeout(limit));
    Socket socket = scope.own(new Socket(InetAddress.getLoopbackAddress(), slave.port()));
    Runnable exchange =
        () ->
            assertThatCode(
                    () -> {
                      socket.getOutputStream().write(Hex.bytes(READ));
                      assertThat(Hex.of(socket.getInputStream().readNBytes(11))).isEqualTo(REPLY);
                    })
                .doesNotThrowAnyException();
    IntStream.range(0, 300).forEach(i -> exchange.run());
    if (then.equals("pauses")) {
      for (int i = 0; i < 3; i++) {
        Scope.injectPause(60);
        exchange.run();
      }
      socket.close();
    } else if (then.equals("stalls")) {
      socket.getOutputStream().write(0);
    } else if (then.equals("stops reading")) {
      byte[] request = Hex.bytes(Hex.mbap(1, "01 03 0000 007D"));
      socket.setTcpNoDelay(true);
      assertThatThrownBy(
              () -> {
                for (int i = 0; i < 5_000_000; i++) {
                  socket.getOutputStream().write(request);
                }
              })
          .isInstanceOf(IOException.class);
    }
    Scope.await("its release", () -> slave.connections() == 0);
    assertThat(slave.counters().timeouts()).isEqualTo(then.equals("pauses") ? 0 : 1);
  }

  @Test
  void oneThatNeverReadsStarvesNobodyAndIsReleased() throws Exception {
    start(builder -> builder.frameTimeout(Duration.ofMillis(500)));
    Socket deaf = scope.own(new Socket(InetAddress.getLoopbackAddress(), slave.port()));
    byte[] requests = Hex.bytes(Hex.mbap(1, "01 03 0000 007D").repeat(1000));
    Future<?> flood =
        scope.fork(
            () -> {
              for (int i = 0; i < 10_000; i++) {
                deaf.getOutputStream().write(requests);
              }
              return null;
            });
    connect().send(READ).expect(REPLY);
    Scope.failureOf(flood, IOException.class);
    Scope.await("its release", () -> slave.connections() == 1);
  }

  @Test
  void pastTheLimitANewConnectionIsClosedAtOnce() throws Exception {
    start(builder -> builder.maxConnections(1));
    Peer first = connect().send(READ).expect(REPLY);
    connect().expectEnd();
    first.send(READ).expect(REPLY);
  }

  @Test
  void aSilentConnectionLosesItsPlaceToANewOne() throws Exception {
    start(builder -> builder.maxConnections(1).evictAfter(Duration.ZERO));
    Peer vanished = connect();
    connect().send(READ).expect(REPLY);
    vanished.expectEnd();
  }

  @Test
  void aBadHeaderEndsTheConnectionAfterWhatCameBeforeIt() throws Exception {
    start(builder -> builder);
    connect().send(READ + "0002 0001 0006 01 06 0000 0BAD").expect(REPLY).expectEnd();
    assertThat(bank.get(Table.HOLDING_REGISTERS, 0, 1)).containsExactly(7);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3000})
  void aSlowHandlerHoldsUpOnlyItsOwnMaster(int quickRequestsBefore) throws Exception {
    CompletableFuture<int[]> value = new CompletableFuture<>();
    start(
        builder ->
            builder.unit(
                2,
                new AddressRanges()
                    .add(Table.HOLDING_REGISTERS, 0, 1, (address, count) -> value.join())));
    Peer waiting = connect();
    for (int i = 0; i < quickRequestsBefore; i++) {
      waiting.send(READ).expect(REPLY);
    }

    waiting.send(Hex.mbap(1, "02 03 0000 0001"));
    Scope.await("the slow request", () -> slave.counters().requests() == quickRequestsBefore + 1);
    connect().send(READ).expect(REPLY);
    value.complete(new int[] {9});
    waiting.expect(Hex.mbap(1, "02 03 02 0009")).send(READ).expect(REPLY);
  }
}
