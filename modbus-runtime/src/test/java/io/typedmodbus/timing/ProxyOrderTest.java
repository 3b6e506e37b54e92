package io.typedmodbus.timing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.Verdict;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Registers;
import io.typedmodbus.support.Scope;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The order and the deadlines of a proxy's calls, with real threads. */
class ProxyOrderTest {
  @RegisterExtension final Scope scope = new Scope();
  private final List<String> writes = new CopyOnWriteArrayList<>();

  private DeviceProxy<Registers> proxy(int readMillis, Duration timeout, int... addresses) {
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .unit(1, new RegisterBank().add(Table.HOLDING_REGISTERS, 0, 100))
                    .beforeRequest(
                        request -> {
                          if (request.isWrite()) {
                            writes.add(Hex.of(request.pdu()));
                          } else {
                            Scope.injectPause(readMillis);
                          }
                          return Verdict.allow();
                        }));
    return Registers.proxy(
        scope.connect(slave.port(), builder -> builder.timeout(timeout)).unit(1), addresses);
  }

  @Test
  void aBlockingWriteStaysBehindAnAsyncOne() {
    DeviceProxy<Registers> proxy = proxy(50, Scope.PATIENT, 0, 10);
    Future<?> all = Registers.async(proxy).readAll();
    Future<?> first = Registers.async(proxy).set(Registers.at(proxy, 0), 1);
    proxy.set(Registers.at(proxy, 0), 2);
    assertThat(List.of(all, first))
        .allSatisfy(call -> assertThat(call).succeedsWithin(Scope.PATIENT));
    assertThat(writes).containsExactly("0600000001", "0600000002");
  }

  @Test
  void anAsyncWriteGetsThroughDuringASlowRead() {
    DeviceProxy<Registers> proxy = proxy(300, ofMillis(1500), 0, 10, 20, 30, 40, 50, 60, 70);
    Future<?> all = Registers.async(proxy).readAll();
    assertThat(Registers.async(proxy).set(Registers.at(proxy, 0), 1)).succeedsWithin(Scope.PATIENT);
    assertThat(all).isNotDone();
  }
}
