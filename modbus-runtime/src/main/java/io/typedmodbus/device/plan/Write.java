package io.typedmodbus.device.plan;

import io.typedmodbus.device.layout.Leaf;

import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Values for adjacent addresses, with the fields that they are of.
 *
 * @param masks the bits of each register that are being written
 * @param order the earliest place of any of the fields in their batch
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Write(
    Table table,
    int start,
    int[] values,
    int[] masks,
    WriteFunction function,
    List<Leaf> leaves,
    int order) {
  public int end() {
    return start + values.length;
  }

  /** Returns whether some register has bits that must stay as they are. */
  public boolean isPartial() {
    return Arrays.stream(masks).anyMatch(mask -> mask != 0xFFFF);
  }

  /** Returns this together with one that starts within it or right after it. */
  Write joinedWith(Write next) {
    int[] allValues = Arrays.copyOf(values, Math.max(end(), next.end()) - start);
    int[] allMasks = Arrays.copyOf(masks, allValues.length);
    for (int i = 0, at = next.start - start; i < next.values.length; i++, at++) {
      if ((allMasks[at] & next.masks[i]) != 0) {
        throw new IllegalArgumentException(
            leaves.get(leaves.size() - 1).path
                + " and "
                + next.leaves.get(0).path
                + " are the same registers; write only one of them");
      }
      allValues[at] |= next.values[i];
      allMasks[at] |= next.masks[i];
    }
    List<Leaf> all = Stream.concat(leaves.stream(), next.leaves.stream()).distinct().toList();
    return new Write(
        table,
        start,
        allValues,
        allMasks,
        function == WriteFunction.AUTO ? next.function : function,
        all,
        Math.min(order, next.order));
  }

  public Request<Boolean> request(int[] registers, Origin origin) {
    int address = origin.base() + start;
    boolean single = registers.length == 1 && function != WriteFunction.MULTIPLE;
    Request<Boolean> request;
    if (table == Table.COILS) {
      boolean[] bits = new boolean[registers.length];
      IntStream.range(0, bits.length).forEach(i -> bits[i] = registers[i] != 0);
      request =
          single
              ? Requests.writeSingleCoil(address, bits[0])
              : Requests.writeMultipleCoils(address, bits);
    } else {
      request =
          single
              ? Requests.writeSingleRegister(address, registers[0])
              : Requests.writeMultipleRegisters(address, registers);
    }
    return request.about(origin.nameOf(leaves));
  }
}
