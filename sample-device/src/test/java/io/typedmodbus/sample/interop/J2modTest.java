package io.typedmodbus.sample.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.ghgande.j2mod.modbus.facade.ModbusTCPMaster;
import com.ghgande.j2mod.modbus.io.ModbusTCPTransaction;
import com.ghgande.j2mod.modbus.msg.ReadFIFOQueueRequest;
import com.ghgande.j2mod.modbus.msg.ReadFIFOQueueResponse;
import com.ghgande.j2mod.modbus.net.TCPMasterConnection;
import com.ghgande.j2mod.modbus.procimg.File;
import com.ghgande.j2mod.modbus.procimg.Register;
import com.ghgande.j2mod.modbus.procimg.SimpleDigitalIn;
import com.ghgande.j2mod.modbus.procimg.SimpleDigitalOut;
import com.ghgande.j2mod.modbus.procimg.SimpleInputRegister;
import com.ghgande.j2mod.modbus.procimg.SimpleProcessImage;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.slave.ModbusSlaveFactory;
import com.ghgande.j2mod.modbus.util.BitVector;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.FileRange;
import io.typedmodbus.pdu.FileRecord;
import io.typedmodbus.sample.demo.Meter;
import io.typedmodbus.sample.demo.MeterPoints;
import io.typedmodbus.sample.demo.MeterRegisterMap;
import io.typedmodbus.support.FullDevice;
import io.typedmodbus.support.Scope;
import java.net.InetAddress;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class J2modTest {
  @RegisterExtension final Scope scope = new Scope();

  private ModbusUnit itsSlave() throws Exception {
    SimpleProcessImage image = new SimpleProcessImage(1);
    IntStream.of(0x4366, 0x3334, 0x4180, 0)
        .forEach(value -> image.addRegister(new SimpleRegister(value)));
    IntStream.of(0x716D, 0, 0, 250)
        .forEach(value -> image.addInputRegister(new SimpleInputRegister(value)));
    IntStream.range(0, 8).forEach(coil -> image.addDigitalOut(new SimpleDigitalOut(false)));
    image.addDigitalIn(new SimpleDigitalIn(true));
    IntStream.range(0, 5)
        .forEach(
            file ->
                image.addFile(
                    new File(file, 2)
                        .setRecord(1, new com.ghgande.j2mod.modbus.procimg.Record(1, 2))));
    // It serves a queue from holding registers: the count, then the values.
    image.addRegister(0x4DE, new SimpleRegister(1));
    image.addRegister(0x4DF, new SimpleRegister(0x1B8));
    int port = Scope.freePort();
    var slave = ModbusSlaveFactory.createTCPSlave(InetAddress.getLoopbackAddress(), port, 2, false);
    slave.addProcessImage(1, image);
    slave.open();
    scope.own(() -> ModbusSlaveFactory.close(slave));
    return scope.connect(port, master -> master).unit(1);
  }

  @Test
  void proxyReadsAndWritesItsSlave() throws Exception {
    MeterChecks.readAndWrite(itsSlave());
  }

  @Test
  void masterUsesItsFilesAndQueue() throws Exception {
    ModbusUnit unit = itsSlave();
    assertThat(unit.readFifoQueue(0x4DE)).containsExactly(0x1B8);
    unit.writeFileRecord(FileRecord.of(4, 1, 0x0DFE, 0x20));
    assertThat(unit.readFileRecord(FileRange.of(4, 1, 2)))
        .containsExactly(FileRecord.of(4, 1, 0x0DFE, 0x20));
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "RTU"})
  void itsMasterUsesOurMap(Framing framing) throws Exception {
    MeterRegisterMap map = new MeterRegisterMap(new Meter());
    ModbusTCPMaster master =
        new ModbusTCPMaster(
            Scope.LOOPBACK,
            scope.serve(slave -> slave.unit(1, map).framing(framing)).port(),
            20_000,
            false,
            framing == Framing.RTU);
    master.connect();
    scope.own(master::disconnect);

    assertThat(master.readMultipleRegisters(1, 0, 2))
        .extracting(Register::getValue)
        .containsExactly(0x4366, 0);
    master.writeMultipleRegisters(
        1, 0, new Register[] {new SimpleRegister(0x4367), new SimpleRegister(0x8000)});
    assertThat(map.get(MeterPoints.VOLTAGE)).isEqualTo(231.5f);
    master.writeCoil(1, 0, true);
    assertThat(master.readCoils(1, 0, 1).getBit(0)).isTrue();
    master.writeMultipleCoils(1, 0, new BitVector(1));
    assertThat(map.get(MeterPoints.RELAY)).isFalse();
    assertThat(master.readInputDiscretes(1, 0, 1).getBit(0)).isFalse();
    assertThat(master.readInputRegisters(1, 0, 4)).hasSize(4);
    assertThatThrownBy(() -> master.writeSingleRegister(1, 0, new SimpleRegister(1)))
        .hasMessageContaining("Illegal Data Address");
  }

  @Test
  void itsMasterReadsOurQueue() throws Exception {
    TCPMasterConnection connection = new TCPMasterConnection(InetAddress.getLoopbackAddress());
    connection.setPort(scope.serve(new FullDevice()::serve).port());
    connection.connect();
    scope.own(connection::close);
    ReadFIFOQueueRequest request = new ReadFIFOQueueRequest();
    request.setUnitID(1);
    request.setReference(0x4DE);
    ModbusTCPTransaction transaction = new ModbusTCPTransaction(connection);
    transaction.setRequest(request);
    transaction.execute();
    assertThat(((ReadFIFOQueueResponse) transaction.getResponse()).getRegisters())
        .containsExactly(0x1B8, 0x1284);
  }
}
