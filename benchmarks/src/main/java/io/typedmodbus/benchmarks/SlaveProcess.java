package io.typedmodbus.benchmarks;

import com.digitalpetri.modbus.server.ModbusTcpServer;
import com.digitalpetri.modbus.server.ProcessImage;
import com.digitalpetri.modbus.server.ReadWriteModbusServices;
import com.digitalpetri.modbus.tcp.server.NettyTcpServerTransport;
import com.ghgande.j2mod.modbus.procimg.SimpleProcessImage;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.slave.ModbusSlaveFactory;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.PooledSlave;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Optional;
import java.util.stream.IntStream;

/** Serves ten registers with one implementation, and answers any command with its port. */
final class SlaveProcess {
  private SlaveProcess() {}

  public static void main(String[] args) throws Exception {
    int port =
        switch (args[0]) {
          case "floor" -> Floor.serve(false);
          case "floor with deadlines" -> Floor.serve(true);
          case "ours" ->
              ModbusSlave.tcp(Child.LOOPBACK, 0)
                  .unit(1, new FiveRegisterMap(new Five()))
                  .start()
                  .port();
          case "shortcut" ->
              ModbusSlave.tcp(Child.LOOPBACK, 0)
                  .unit(1, new MixedRegisterMap(new Mixed()))
                  .start()
                  .port();
          case "no shortcut" ->
              PooledSlave.start(Child.LOOPBACK, new MixedRegisterMap(new Mixed()));
          case "j2mod" -> j2mod(freePort());
          default -> digitalpetri(freePort());
        };
    Child.obey(words -> port);
    System.exit(0);
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private static int j2mod(int port) throws Exception {
    SimpleProcessImage image = new SimpleProcessImage(1);
    IntStream.range(0, 10).forEach(value -> image.addRegister(new SimpleRegister(value)));
    var slave =
        ModbusSlaveFactory.createTCPSlave(InetAddress.getLoopbackAddress(), port, 80, false);
    slave.addProcessImage(1, image);
    slave.open();
    return port;
  }

  private static int digitalpetri(int port) throws Exception {
    Optional<ProcessImage> image = Optional.of(new ProcessImage());
    ModbusTcpServer.create(
            NettyTcpServerTransport.create(
                config -> config.setBindAddress(Child.LOOPBACK).setPort(port)),
            new ReadWriteModbusServices() {
              @Override
              protected Optional<ProcessImage> getProcessImage(int unit) {
                return image;
              }
            })
        .start();
    return port;
  }
}
