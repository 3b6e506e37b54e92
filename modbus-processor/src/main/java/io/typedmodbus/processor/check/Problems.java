package io.typedmodbus.processor.check;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.annotation.processing.Messager;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;

/** The problems of one class, held back until it is known that no later round will cure them. */
public final class Problems {
  private record Found(Element element, Problem problem, String message) {}

  private final Set<Found> found = new LinkedHashSet<>();
  private final Set<Found> warnings = new LinkedHashSet<>();
  private int count;

  public void add(Element element, Problem problem, Object... arguments) {
    found.add(new Found(element, problem, problem.format(arguments)));
    count++;
  }

  /** Adds what may be a problem, and so stops nothing. */
  public void warn(Element element, Problem problem, Object... arguments) {
    warnings.add(new Found(element, problem, problem.format(arguments)));
  }

  /** Adds a problem unless the value is in range, and returns the nearest that is. */
  public int inRange(Element element, String attribute, int value, int min, int max) {
    if (value < min || value > max) {
      add(element, Problem.BAD_ATTRIBUTE, attribute, min + " to " + max, value);
    }
    return Math.max(min, Math.min(max, value));
  }

  /** Returns a number that grows with each problem, to tell whether a step found any. */
  public int count() {
    return count;
  }

  public boolean isEmpty() {
    return found.isEmpty();
  }

  public boolean has(Problem... kinds) {
    return found.stream().anyMatch(each -> List.of(kinds).contains(each.problem));
  }

  /**
   * Prints those that are new: a block's or a superclass's come up once for each class that uses
   * it.
   */
  public void print(Messager messager, Set<String> alreadyPrinted) {
    for (Found each : Stream.concat(found.stream(), warnings.stream()).toList()) {
      if (alreadyPrinted.add(
          each.element.getEnclosingElement() + " " + each.element + " " + each.message)) {
        messager.printMessage(
            found.contains(each) ? Diagnostic.Kind.ERROR : Diagnostic.Kind.WARNING,
            each.message,
            each.element);
      }
    }
  }
}
