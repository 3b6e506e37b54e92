package io.typedmodbus.schedule;

import static io.typedmodbus.support.Scope.await;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WorkersTest {
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final Queue<Runnable> checks = new ConcurrentLinkedQueue<>();
  private final AtomicInteger begun = new AtomicInteger();
  private final Semaphore gate = new Semaphore(0);
  private volatile boolean noThreads;
  private final Workers workers =
      new Workers(
          task -> {
            if (noThreads) {
              throw new OutOfMemoryError("unable to create native thread");
            }
            threads.add(Threads.start("test", task));
          },
          checks::add);

  @AfterEach
  void allThreadsEnd() {
    gate.release(1000);
    workers.close();
    await("the threads to end", () -> threads.stream().noneMatch(Thread::isAlive));
  }

  private void checkUntil(String what, BooleanSupplier condition) {
    await(
        what,
        () -> {
          Optional.ofNullable(checks.poll()).ifPresent(Runnable::run);
          return condition.getAsBoolean();
        });
  }

  @Test
  void aBurstOfQuickTasksTakesFewThreads() {
    for (int i = 0; i < 10_000; i++) {
      workers.execute(begun::incrementAndGet);
    }
    await("all tasks", () -> begun.get() == 10_000);
    assertThat(threads).hasSizeLessThanOrEqualTo(4);
  }

  @Test
  void aQueueThatMovesQuicklyGetsNoMoreThreads() {
    block(200);
    await("the first to have begun", () -> begun.get() == 4);
    gate.release(100);
    await("many more to have begun", () -> begun.get() == 104);
    checks.remove().run();
    assertThat(threads).hasSize(4);
    checks.remove().run();
    assertThat(threads).hasSize(5);
  }

  @Test
  void tasksThatBlockHoldUpNoOther() {
    block(200);
    checkUntil("all to have begun", () -> begun.get() == 200);
    assertThat(threads).hasSize(200);
    assertThat(workers.isFull()).isFalse();
  }

  @Test
  void atItsCapThePoolSaysSoAndThenRecovers() {
    block(600);
    checkUntil("the cap", workers::isFull);
    assertThat(threads).hasSize(512);
    gate.release(600);
    await("room again", () -> begun.get() == 600 && !workers.isFull());
  }

  @Test
  void aTaskWaitsUntilAThreadCanBeStarted() {
    noThreads = true;
    block(1);
    checks.remove().run();
    noThreads = false;
    checkUntil("the task to have begun", () -> begun.get() == 1);
  }

  @Test
  void tasksThatWaitAtTheEndOrComeAfterItStillRun() {
    block(20);
    workers.close();
    block(1);
    await("all to have begun", () -> begun.get() == 21);
  }

  private void block(int count) {
    for (int i = 0; i < count; i++) {
      workers.execute(
          () -> {
            begun.incrementAndGet();
            gate.acquireUninterruptibly();
          });
    }
  }
}
