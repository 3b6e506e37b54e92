package io.typedmodbus.sample.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.device.BatchWriteException;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.LengthRule;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.VendorFunction;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.slave.Verdict;
import io.typedmodbus.support.Scope;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a caller learns, and what is sent again, when a request gets no reply. */
class LostRepliesTest {
  static class Three {
    @HoldingRegister(addr = 0)
    short first;

    @HoldingRegister(addr = 2)
    short second;

    @HoldingRegister(addr = 4)
    short third;
  }

  private static final VendorFunction ECHO =
      VendorFunction.of(0x41, LengthRule.countByteAt(0), LengthRule.countByteAt(0));
  private static final byte[] DATA = {1, 42};

  @RegisterExtension final Scope scope = new Scope();
  private final AtomicInteger heard = new AtomicInteger();

  private ModbusUnit ignoring(int nth, VendorFunction function) {
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .unit(
                        1,
                        new RegisterBank().add(Table.HOLDING_REGISTERS, 0, 5),
                        SlaveHandler.of(function, data -> data))
                    .beforeRequest(
                        request ->
                            heard.incrementAndGet() == nth ? Verdict.silence() : Verdict.allow()));
    return scope
        .connect(
            slave.port(),
            builder ->
                builder
                    .vendorFunction(function)
                    .readRetries(1)
                    .responseTimeout(Duration.ofSeconds(1)))
        .unit(1);
  }

  @Test
  void aBatchSaysWhichFieldIsInDoubt() {
    var batch =
        new LostRepliesTest_ThreeProxy(ignoring(2, ECHO))
            .batch()
            .set(LostRepliesTest_ThreePoints.FIRST, (short) 1)
            .set(LostRepliesTest_ThreePoints.SECOND, (short) 2)
            .set(LostRepliesTest_ThreePoints.THIRD, (short) 3);
    assertThatThrownBy(batch::write)
        .isInstanceOfSatisfying(
            BatchWriteException.class,
            failure -> {
              assertThat(failure.written()).containsExactly(LostRepliesTest_ThreePoints.FIRST);
              assertThat(failure.inDoubt()).containsExactly(LostRepliesTest_ThreePoints.SECOND);
              assertThat(failure.notWritten()).containsExactly(LostRepliesTest_ThreePoints.THIRD);
              assertThat(failure.isOutcomeUnknown()).isTrue();
            });
    assertThat(heard).hasValue(2);
  }

  @Test
  void aVendorFunctionIsRepeatedOnlyIfItIsARead() {
    assertThatThrownBy(() -> ignoring(1, ECHO).send(ECHO.request(DATA)))
        .isInstanceOf(ModbusTimeoutException.class);
    assertThat(heard).hasValue(1);
    VendorFunction read = ECHO.asRead();
    assertThat(ignoring(2, read).send(read.request(DATA))).isEqualTo(DATA);
    assertThat(heard).hasValue(3);
  }
}
