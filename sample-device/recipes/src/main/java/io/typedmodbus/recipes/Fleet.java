package io.typedmodbus.recipes;

import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.poll.Poller;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Polls one share of a fleet. Usage: Fleet LIST SHARE SHARES, with shares counted from 0. */
public final class Fleet {
  private Fleet() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int share = Integer.parseInt(args[1]);
    int shares = Integer.parseInt(args[2]);
    Poller poller = new Poller();
    Map<String, ModbusMaster> masters = new HashMap<>();
    for (String line : Files.readAllLines(Path.of(args[0]))) {
      String[] linkAndUnit = line.strip().split("\\s+", -1);
      // By link and not by device, since a bus can have only one master.
      if (!line.isBlank() && Math.floorMod(linkAndUnit[0].hashCode(), shares) == share) {
        ModbusMaster master =
            masters.computeIfAbsent(
                linkAndUnit[0], link -> ModbusMaster.at(link).openInBackground());
        poller
            .poll(
                new MeterProxy(master.unit(Integer.parseInt(linkAndUnit[1]))),
                Duration.ofSeconds(1))
            .onChange(MeterPoints.VOLTAGE, 0.5, sample -> System.out.println(line + ": " + sample))
            .start();
      }
    }
    Thread.currentThread().join();
  }
}
