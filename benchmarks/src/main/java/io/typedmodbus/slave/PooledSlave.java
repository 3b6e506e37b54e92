package io.typedmodbus.slave;

import io.typedmodbus.link.wire.Address;
import io.typedmodbus.schedule.Scheduler;
import io.typedmodbus.schedule.Threads;
import io.typedmodbus.slave.driver.Admission;
import io.typedmodbus.slave.driver.Hub;
import io.typedmodbus.slave.driver.TcpEndpoint;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/** The library's slave without its shortcut: every handler runs on a pooled thread. */
public final class PooledSlave {
  private PooledSlave() {}

  /** Serves on a free port of the host, and returns that. */
  public static int start(String host, SlaveHandler handler) throws IOException {
    Threads threads = Threads.leaseWithOwnLoop("pooled slave", null);
    Scheduler pooled =
        new Scheduler() {
          @Override
          public Executor newLane() {
            return threads::spawn;
          }

          @Override
          public long now() {
            return threads.now();
          }

          @Override
          public Instant timeOfDay() {
            return threads.timeOfDay();
          }

          @Override
          public Future<?> schedule(Runnable task, long delayNanos) {
            return threads.schedule(task, delayNanos);
          }

          @Override
          public void spawn(Runnable task) {
            threads.spawn(task);
          }

          @Override
          public boolean defer(Runnable task) {
            return false;
          }

          @Override
          public SelectionKey register(SelectableChannel channel, Runnable listener)
              throws IOException {
            return threads.register(channel, listener);
          }

          @Override
          public void close() {
            threads.close();
          }
        };
    Hub hub = ModbusSlave.tcp(host, 0).unit(1, handler).hubMaker(worker -> worker).apply(pooled);
    return TcpEndpoint.bind(new Address(host, 0), hub, new Admission(1000, 0, null, 0)).port();
  }
}
