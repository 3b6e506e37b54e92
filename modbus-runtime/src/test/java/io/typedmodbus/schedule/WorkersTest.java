package io.typedmodbus.schedule;

import static io.typedmodbus.support.Scope.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.support.Scope;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorkersTest {
  private final List<Thread> threads = new CopyOnWriteArrayList<>();
  private final Queue<Runnable> checks = new ConcurrentLinkedQueue<>();
  private final AtomicInteger begun = new AtomicInteger();
  private final Semaphore gate = new Semaphore(0);
  private volatile boolean overloaded;
  private final Workers workers =
      new Workers(
          task -> threads.add(Threads.start("test", task)),
          (check, delay) -> checks.add(check),
          () -> overloaded);

  @AfterEach
  void allThreadsEnd() {
    gate.release(1000);
    workers.close();
    await("the threads to end", () -> threads.stream().noneMatch(Thread::isAlive));
  }

  @Test
  void aBurstOfQuickTasksTakesFewThreads() {
    for (int i = 0; i < 10_000; i++) {
      workers.execute(begun::incrementAndGet);
    }
    await("all tasks", () -> begun.get() == 10_000);
    assertThat(threads).hasSizeLessThanOrEqualTo(8);
  }

  @Test
  void aShortageOfProcessorsAddsNoThreads() {
    overloaded = true;
    block(200);
    await("the first to have begun", () -> begun.get() == 8);
    for (int i = 0; i < 10; i++) {
      checks.remove().run();
    }
    assertThat(threads).hasSize(8);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tasksThatBlockHoldUpNoOther(boolean withProcessorsTaken) {
    overloaded = withProcessorsTaken;
    block(200);
    await(
        "all to have begun",
        () -> {
          Runnable check = checks.poll();
          if (check != null) {
            check.run();
          }
          return begun.get() == 200;
        });
    assertThat(threads).hasSize(200);
  }

  @Test
  void manyShortWaitsGetThreadsThoughTheProcessorsAreTaken() {
    overloaded = true;
    for (int i = 0; i < 200; i++) {
      workers.execute(() -> Scope.injectPause(5));
    }
    block(300);
    await("the short ones to have ended", () -> begun.get() == 8);
    for (int i = 0; i < 15; i++) {
      checks.remove().run();
    }
    assertThat(threads).hasSizeGreaterThan(100);
  }

  @Test
  void tasksThatSayThatTheyWaitHoldUpNoOtherAtAll() {
    for (int i = 0; i < 200; i++) {
      workers.execute(
          () -> {
            Workers.aboutToWait();
            gate.acquireUninterruptibly();
          });
    }
    workers.execute(begun::incrementAndGet);
    await("the last to run without any check", () -> begun.get() == 1);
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
