package io.typedmodbus.sample.sunspec;

import static io.typedmodbus.annotation.Access.READ_ONLY;
import static io.typedmodbus.annotation.DataType.UINT16;

import io.typedmodbus.annotation.HoldingRegister;
import java.util.OptionalInt;

/** SunSpec model 1: what the device is. */
public record Common(
    @HoldingRegister(addr = 2, length = 16, access = READ_ONLY) String manufacturer,
    @HoldingRegister(addr = 18, length = 16, access = READ_ONLY) String model,
    @HoldingRegister(addr = 34, length = 8, access = READ_ONLY) String options,
    @HoldingRegister(addr = 42, length = 8, access = READ_ONLY) String version,
    @HoldingRegister(addr = 50, length = 16, access = READ_ONLY) String serialNumber,
    @HoldingRegister(addr = 66, type = UINT16, absent = 0xFFFF) OptionalInt deviceAddress) {}
