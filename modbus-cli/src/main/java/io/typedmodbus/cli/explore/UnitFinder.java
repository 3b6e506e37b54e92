package io.typedmodbus.cli.explore;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.LinkException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.cli.show.Progress;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Asks unit ids whether they are there. */
public final class UnitFinder {
  private static final int SILENT = -1;
  private static final int DATA = 0;
  // More units than one bus carries.
  private static final int TOO_MANY = 200;

  /**
   * The units that answered.
   *
   * @param anyId whether a device answers whichever id it is asked by
   */
  public record Found(List<Integer> ids, boolean anyId) {}

  private UnitFinder() {}

  /**
   * Returns reads within a range: one for each of many ids, and for a few, more, since some devices
   * are silent at an address that they lack.
   */
  public static List<Request<?>> questions(int ids, int first, int last) {
    List<Request<?>> questions = new ArrayList<>();
    for (int address :
        IntStream.of(first, first + 1, 100, 1000, 3000, 40_000)
            .filter(each -> each >= first && each <= last)
            .distinct()
            .toArray()) {
      questions.addAll(
          List.of(
              Requests.readHoldingRegisters(address, 1), Requests.readInputRegisters(address, 1)));
    }
    return questions.subList(0, ids <= 3 ? questions.size() : ids <= 20 ? 2 : 1);
  }

  /** Each id is asked the questions until it answers one. */
  public static Found find(
      ModbusMaster master,
      List<Integer> ids,
      List<Request<?>> questions,
      String label,
      Progress progress) {
    Map<Integer, Integer> answers = new LinkedHashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      int done = i;
      progress.show(
          () ->
              label
                  + "unit "
                  + ids.get(done)
                  + ", "
                  + (done + 1)
                  + " of "
                  + ids.size()
                  + "; found "
                  + answers.keySet());
      int answer =
          questions.stream()
              .mapToInt(question -> ask(master.unit(ids.get(done)), question))
              .filter(each -> each != SILENT)
              .findFirst()
              .orElse(SILENT);
      if (answer != SILENT) {
        answers.put(ids.get(i), answer);
      }
    }
    // A server may refuse each id that it lacks with the same exception.
    for (int answer : Set.copyOf(answers.values())) {
      int alike = Collections.frequency(answers.values(), answer);
      if (answer != DATA && alike > TOO_MANY && alike < answers.size()) {
        answers.values().removeIf(each -> each == answer);
      }
    }
    List<Integer> found = List.copyOf(answers.keySet());
    return found.size() > TOO_MANY ? new Found(found.subList(0, 1), true) : new Found(found, false);
  }

  /** A refusal is an answer too, unless it is a gateway's. */
  private static int ask(ModbusUnit unit, Request<?> question) {
    try {
      unit.send(question);
      return DATA;
    } catch (DeviceException e) {
      return e.code() == ExceptionCode.GATEWAY_PATH_UNAVAILABLE
              || e.code() == ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND
          ? SILENT
          : e.code();
    } catch (LinkException e) {
      // Some servers hang up on an id that they lack.
      unit.master().awaitConnected(Duration.ofSeconds(10));
      return SILENT;
    } catch (ModbusException e) {
      return SILENT;
    }
  }
}
