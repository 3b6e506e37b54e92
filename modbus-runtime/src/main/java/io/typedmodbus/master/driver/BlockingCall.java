package io.typedmodbus.master.driver;

import io.typedmodbus.link.wire.Wire;
import io.typedmodbus.master.core.Call;
import io.typedmodbus.master.core.Failure;
import java.io.IOException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A call whose thread waits for it. */
final class BlockingCall extends Call {
  /** Whether the master has let go of it. */
  boolean reusable;

  private @Nullable Thread waiter;
  private volatile @Nullable Wire awaited;
  private volatile boolean done;

  /** Submits the prepared call. The same thread must then {@link #await} it. */
  void submit(MasterDriver driver, long now) {
    waiter = Thread.currentThread();
    done = false;
    awaited = null;
    awaited = driver.submitAndListen(this, now);
    driver.traceAndSend();
  }

  /** Waits until the call has ended. */
  void await(MasterDriver driver) {
    Thread caller = Thread.currentThread();
    for (driver.trace(); !done; driver.trace()) {
      Wire wire = awaited;
      if (caller.isInterrupted()) {
        driver.abandon(this, Failure.INTERRUPTED);
      } else if (wire != null) {
        awaited = listen(driver, wire) ? wire : null;
      } else {
        driver.park(this, deadline() - driver.now());
        if (!done && driver.now() >= deadline()) {
          driver.look();
        }
      }
    }
  }

  private boolean listen(MasterDriver driver, Wire wire) {
    try {
      wire.await(deadline() - driver.now());
    } catch (IOException closed) {
      driver.stopListening(this);
    }
    return driver.lookAsListener(this);
  }

  @Override
  protected boolean isCancelled() {
    return false;
  }

  @Override
  public void deliver() {
    Thread thread = waiter;
    done = true;
    if (thread != Thread.currentThread()) {
      LockSupport.unpark(thread);
      Wire wire = awaited;
      if (wire != null) {
        wire.wakeUp();
      }
    }
  }
}
