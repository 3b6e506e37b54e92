package io.typedmodbus.simulation;

import io.typedmodbus.master.ModbusMaster;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiPredicate;
import java.util.function.Supplier;

/** A program that makes calls, waits for them to end, pauses, and makes more. */
abstract class Caller {
  /** Units that must answer rightly, from a time on. */
  long recoveredAt = Long.MAX_VALUE;

  /** From then until it must have recovered, it calls less often, to save time. */
  long idleFrom = Long.MAX_VALUE;

  long stopAt = Long.MAX_VALUE;
  long longestPause;
  double writeShare = 0.25;
  double cancelShare;
  double urgentShare;
  int rightAfterRecovery;

  final World world;
  final Writes writes;
  final Judge judge;
  final int id;
  final ModbusMaster master;
  private final List<Device> devices;
  private int open;
  private boolean calling;
  private boolean refusedAtOnce;

  /** {@code id} is the same for callers whose writes share one order. */
  Caller(World world, Writes writes, int id, List<Device> devices, ModbusMaster master) {
    this.world = world;
    this.writes = writes;
    this.judge = new Judge(world, writes);
    this.id = id;
    this.devices = devices;
    this.master = master;
  }

  /** Makes one call or a few, each through {@link #follow}. */
  abstract void call(Device device);

  final void start() {
    world.host.after(world.between(0, longestPause), this::takeTurn);
  }

  final void checkAllHaveEnded() {
    world.check(open == 0, () -> "a call never ended");
  }

  private void takeTurn() {
    if (world.now() < stopAt) {
      calling = true;
      refusedAtOnce = false;
      call(devices.get(world.random.nextInt(devices.size())));
      calling = false;
      pauseIfAllHaveEnded();
    }
  }

  private void pauseIfAllHaveEnded() {
    if (open == 0 && !calling) {
      long timeout = master.unit(1).timeout().toNanos();
      // A refused call costs no time, and no real caller would spin on that.
      long rest = refusedAtOnce ? timeout / 20 : 0;
      boolean idles = world.now() > idleFrom && world.now() < recoveredAt - timeout;
      world.host.after(
          (idles ? timeout / 2 : rest) + world.between(0, longestPause), this::takeTurn);
    }
  }

  /**
   * Makes a call and checks its end.
   *
   * @param requests how many requests it may take, each with its own deadline
   * @param isRight judges its result or failure
   */
  @SuppressWarnings("FutureReturnValueIgnored") // the callback takes every outcome
  final <R> void follow(
      Supplier<String> name,
      Device device,
      int requests,
      Supplier<CompletableFuture<R>> call,
      BiPredicate<R, Throwable> isRight) {
    long began = world.now();
    long pausedBefore = world.host.pausedInAll();
    world.trace(() -> name.get() + " begins");
    world.tally.calls++;
    open++;
    CompletableFuture<R> future = call.get();
    if (began < recoveredAt && world.chance(cancelShare)) {
      world.host.after(world.between(0, 4 * device.usualLatency), () -> future.cancel(false));
    }
    long allowed = requests * (master.unit(1).timeout().toNanos() + World.LATENESS);
    future.whenComplete(
        (result, failure) -> {
          open--;
          world.trace(
              () ->
                  name.get()
                      + " ends with "
                      + (failure != null
                          ? failure
                          : result instanceof int[] read ? Arrays.toString(read) : result));
          world.check(
              world.now() <= began + allowed + world.host.pausedInAll() - pausedBefore,
              () -> name.get() + " outlived its deadline");
          boolean right = isRight.test(result, failure);
          if (began >= recoveredAt && !device.dead) {
            world.check(right, () -> name.get() + " has not recovered: " + failure);
            rightAfterRecovery++;
          }
          refusedAtOnce |= failure != null && world.now() - began < World.MS;
          pauseIfAllHaveEnded();
        });
  }
}
