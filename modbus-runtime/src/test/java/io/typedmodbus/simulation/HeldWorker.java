package io.typedmodbus.simulation;

import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.slave.core.Job;
import io.typedmodbus.slave.core.Worker;

/** A worker whose jobs can be held up, as a handler that waits for a lock holds them. */
abstract class HeldWorker implements Worker {
  private final Worker worker;

  HeldWorker(Worker worker) {
    this.worker = worker;
  }

  /** Returns true if the job is to wait until {@code resume} has been run. */
  abstract boolean holds(Job job, Runnable resume);

  @Override
  public final FrameParser parser() {
    return worker.parser();
  }

  @Override
  public final void classify(Job job) {
    worker.classify(job);
  }

  @Override
  public final boolean serve(Job job, Runnable resume) {
    return !holds(job, resume) && worker.serve(job, resume);
  }

  @Override
  public final void withdraw() {}
}
