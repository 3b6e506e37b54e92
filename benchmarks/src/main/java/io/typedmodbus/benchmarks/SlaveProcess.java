package io.typedmodbus.benchmarks;

import com.ghgande.j2mod.modbus.procimg.SimpleProcessImage;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.slave.ModbusSlaveFactory;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.PooledSlave;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Serves with one implementation. Asked for a model, it answers with a port that serves it, and for
 * "image MODEL" with its registers.
 */
final class SlaveProcess {
  private SlaveProcess() {}

  public static void main(String[] args) throws Exception {
    Map<Model, Integer> ports = new EnumMap<>(Model.class);
    Child.obey(
        words -> {
          Model model = Model.valueOf(words[words.length - 1]);
          if (words.length > 1) {
            return HexFormat.of().formatHex(model.image());
          }
          if (!ports.containsKey(model)) {
            ports.put(
                model,
                switch (args[0]) {
                  case "ours" ->
                      ModbusSlave.tcp(Child.LOOPBACK, 0).unit(1, model.map()).start().port();
                  case "no shortcut" -> PooledSlave.start(Child.LOOPBACK, model.map());
                  default -> j2mod();
                });
          }
          return ports.get(model);
        });
    System.exit(0);
  }

  private static int j2mod() throws Exception {
    int port;
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = socket.getLocalPort();
    }
    SimpleProcessImage image = new SimpleProcessImage(1);
    IntStream.range(0, Model.MAPPED).forEach(value -> image.addRegister(new SimpleRegister(value)));
    var slave =
        ModbusSlaveFactory.createTCPSlave(InetAddress.getLoopbackAddress(), port, 80, false);
    slave.addProcessImage(1, image);
    slave.open();
    return port;
  }
}
