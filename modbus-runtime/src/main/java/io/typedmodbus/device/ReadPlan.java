package io.typedmodbus.device;

import io.typedmodbus.device.plan.Plan;
import io.typedmodbus.pdu.Request;
import java.util.List;
import java.util.stream.Collectors;

/** The requests that reading some points takes. Print it to see them. Immutable. */
public final class ReadPlan {
  private final List<Request<?>> requests;

  ReadPlan(Plan plan) {
    requests = plan.requests();
  }

  /** Returns the requests, in the order in which they are sent. */
  public List<Request<?>> requests() {
    return requests;
  }

  /** Returns a line for each request, with its addresses and fields. */
  @Override
  public String toString() {
    return requests().stream()
        .map(request -> request + ": " + request.subject())
        .collect(Collectors.joining("\n"));
  }
}
