package io.typedmodbus.sample.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.sample.demo.Meter;
import io.typedmodbus.sample.demo.MeterPoints;
import io.typedmodbus.sample.demo.MeterRegisterMap;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MbpollTest {
  @RegisterExtension final Scope scope = new Scope();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readsAndWritesAFloatAndACoilOfTheServedObject(boolean serial) throws Exception {
    Program.require("mbpoll", "mbpoll", "-V");
    MeterRegisterMap map = new MeterRegisterMap(new Meter());
    String link;
    if (serial) {
      PtyPair line = scope.own(new PtyPair());
      scope.own(ModbusSlave.serial(line.near, PtyPair.SETTINGS).unit(1, map).start());
      link = "-m rtu -b 115200 -P none " + line.far;
    } else {
      link = "-p " + scope.serve(slave -> slave.unit(1, map)).port() + " " + Scope.LOOPBACK;
    }

    assertThat(mbpoll("-t 4:float -B " + link)).containsPattern("\\[0]:\\s+230\\s");
    mbpoll("-t 4:float -B " + link + " 231.5");
    assertThat(map.get(MeterPoints.VOLTAGE)).isEqualTo(231.5f);

    assertThat(mbpoll("-t 0 " + link)).containsPattern("\\[0]:\\s+0");
    mbpoll("-t 0 " + link + " 1");
    assertThat(map.get(MeterPoints.RELAY)).isTrue();
    assertThat(mbpoll("-t 0 " + link)).containsPattern("\\[0]:\\s+1");
  }

  private static String mbpoll(String arguments) throws Exception {
    return Program.run(("mbpoll -1 -0 -r 0 -o 10 " + arguments).split(" ", -1));
  }
}
