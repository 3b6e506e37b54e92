package io.typedmodbus.link.serial;

import com.fazecast.jSerialComm.SerialPort;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Keeps ports open for a program's shutdown hooks, which may have to write a safe value.
 * jSerialComm's own hook runs beside those: it starts and joins each thread given to {@link
 * SerialPort#addShutdownHook}, and then closes all ports.
 */
final class ShutdownHooks {
  private static final long LONGEST_DELAY_NANOS = TimeUnit.SECONDS.toNanos(5);

  private ShutdownHooks() {}

  /** Returns jSerialComm's hook without its last step; the system closes the ports at the exit. */
  static Runnable sparingPorts(Runnable hook) {
    return () -> {
      SerialPort.addShutdownHook(
          new Thread() {
            @Override
            public synchronized void start() {
              throw new CancellationException();
            }
          });
      try {
        hook.run();
      } catch (CancellationException expected) {
        // The hooks that users gave to jSerialComm have all run by now.
      }
    };
  }

  /** Returns a hook that holds the last step up, for when jSerialComm was loaded before us. */
  static Thread delaying(BooleanSupplier portsAreOpen) {
    return new Thread(
        () -> {
          long began = System.nanoTime();
          while (portsAreOpen.getAsBoolean() && System.nanoTime() - began < LONGEST_DELAY_NANOS) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
          }
        },
        "typed-modbus-shutdown");
  }
}
