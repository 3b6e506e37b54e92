package io.typedmodbus.benchmarks;

import static io.typedmodbus.annotation.DataType.INT16;

import io.typedmodbus.annotation.HoldingRegister;
import java.nio.ByteBuffer;

/** The same as a record. */
public record TenthsRecord(
    @HoldingRegister(addr = 0, type = INT16, scale = 0.1) double f0,
    @HoldingRegister(addr = 1, type = INT16, scale = 0.1) double f1,
    @HoldingRegister(addr = 2, type = INT16, scale = 0.1) double f2,
    @HoldingRegister(addr = 3, type = INT16, scale = 0.1) double f3,
    @HoldingRegister(addr = 4, type = INT16, scale = 0.1) double f4,
    @HoldingRegister(addr = 5, type = INT16, scale = 0.1) double f5,
    @HoldingRegister(addr = 6, type = INT16, scale = 0.1) double f6,
    @HoldingRegister(addr = 7, type = INT16, scale = 0.1) double f7,
    @HoldingRegister(addr = 8, type = INT16, scale = 0.1) double f8,
    @HoldingRegister(addr = 9, type = INT16, scale = 0.1) double f9,
    @HoldingRegister(addr = 10, type = INT16, scale = 0.1) double f10,
    @HoldingRegister(addr = 11, type = INT16, scale = 0.1) double f11,
    @HoldingRegister(addr = 12, type = INT16, scale = 0.1) double f12,
    @HoldingRegister(addr = 13, type = INT16, scale = 0.1) double f13,
    @HoldingRegister(addr = 14, type = INT16, scale = 0.1) double f14,
    @HoldingRegister(addr = 15, type = INT16, scale = 0.1) double f15,
    @HoldingRegister(addr = 16, type = INT16, scale = 0.1) double f16,
    @HoldingRegister(addr = 17, type = INT16, scale = 0.1) double f17,
    @HoldingRegister(addr = 18, type = INT16, scale = 0.1) double f18,
    @HoldingRegister(addr = 19, type = INT16, scale = 0.1) double f19,
    @HoldingRegister(addr = 20, type = INT16, scale = 0.1) double f20,
    @HoldingRegister(addr = 21, type = INT16, scale = 0.1) double f21,
    @HoldingRegister(addr = 22, type = INT16, scale = 0.1) double f22,
    @HoldingRegister(addr = 23, type = INT16, scale = 0.1) double f23,
    @HoldingRegister(addr = 24, type = INT16, scale = 0.1) double f24,
    @HoldingRegister(addr = 25, type = INT16, scale = 0.1) double f25,
    @HoldingRegister(addr = 26, type = INT16, scale = 0.1) double f26,
    @HoldingRegister(addr = 27, type = INT16, scale = 0.1) double f27,
    @HoldingRegister(addr = 28, type = INT16, scale = 0.1) double f28,
    @HoldingRegister(addr = 29, type = INT16, scale = 0.1) double f29,
    @HoldingRegister(addr = 30, type = INT16, scale = 0.1) double f30,
    @HoldingRegister(addr = 31, type = INT16, scale = 0.1) double f31,
    @HoldingRegister(addr = 32, type = INT16, scale = 0.1) double f32,
    @HoldingRegister(addr = 33, type = INT16, scale = 0.1) double f33,
    @HoldingRegister(addr = 34, type = INT16, scale = 0.1) double f34,
    @HoldingRegister(addr = 35, type = INT16, scale = 0.1) double f35,
    @HoldingRegister(addr = 36, type = INT16, scale = 0.1) double f36,
    @HoldingRegister(addr = 37, type = INT16, scale = 0.1) double f37,
    @HoldingRegister(addr = 38, type = INT16, scale = 0.1) double f38,
    @HoldingRegister(addr = 39, type = INT16, scale = 0.1) double f39,
    @HoldingRegister(addr = 40, type = INT16, scale = 0.1) double f40,
    @HoldingRegister(addr = 41, type = INT16, scale = 0.1) double f41,
    @HoldingRegister(addr = 42, type = INT16, scale = 0.1) double f42,
    @HoldingRegister(addr = 43, type = INT16, scale = 0.1) double f43,
    @HoldingRegister(addr = 44, type = INT16, scale = 0.1) double f44,
    @HoldingRegister(addr = 45, type = INT16, scale = 0.1) double f45,
    @HoldingRegister(addr = 46, type = INT16, scale = 0.1) double f46,
    @HoldingRegister(addr = 47, type = INT16, scale = 0.1) double f47,
    @HoldingRegister(addr = 48, type = INT16, scale = 0.1) double f48,
    @HoldingRegister(addr = 49, type = INT16, scale = 0.1) double f49,
    @HoldingRegister(addr = 50, type = INT16, scale = 0.1) double f50,
    @HoldingRegister(addr = 51, type = INT16, scale = 0.1) double f51,
    @HoldingRegister(addr = 52, type = INT16, scale = 0.1) double f52,
    @HoldingRegister(addr = 53, type = INT16, scale = 0.1) double f53,
    @HoldingRegister(addr = 54, type = INT16, scale = 0.1) double f54,
    @HoldingRegister(addr = 55, type = INT16, scale = 0.1) double f55,
    @HoldingRegister(addr = 56, type = INT16, scale = 0.1) double f56,
    @HoldingRegister(addr = 57, type = INT16, scale = 0.1) double f57,
    @HoldingRegister(addr = 58, type = INT16, scale = 0.1) double f58,
    @HoldingRegister(addr = 59, type = INT16, scale = 0.1) double f59) {
  static TenthsRecord decode(ByteBuffer data) {
    return new TenthsRecord(
        data.getShort(2) / 10.0,
        data.getShort(4) / 10.0,
        data.getShort(6) / 10.0,
        data.getShort(8) / 10.0,
        data.getShort(10) / 10.0,
        data.getShort(12) / 10.0,
        data.getShort(14) / 10.0,
        data.getShort(16) / 10.0,
        data.getShort(18) / 10.0,
        data.getShort(20) / 10.0,
        data.getShort(22) / 10.0,
        data.getShort(24) / 10.0,
        data.getShort(26) / 10.0,
        data.getShort(28) / 10.0,
        data.getShort(30) / 10.0,
        data.getShort(32) / 10.0,
        data.getShort(34) / 10.0,
        data.getShort(36) / 10.0,
        data.getShort(38) / 10.0,
        data.getShort(40) / 10.0,
        data.getShort(42) / 10.0,
        data.getShort(44) / 10.0,
        data.getShort(46) / 10.0,
        data.getShort(48) / 10.0,
        data.getShort(50) / 10.0,
        data.getShort(52) / 10.0,
        data.getShort(54) / 10.0,
        data.getShort(56) / 10.0,
        data.getShort(58) / 10.0,
        data.getShort(60) / 10.0,
        data.getShort(62) / 10.0,
        data.getShort(64) / 10.0,
        data.getShort(66) / 10.0,
        data.getShort(68) / 10.0,
        data.getShort(70) / 10.0,
        data.getShort(72) / 10.0,
        data.getShort(74) / 10.0,
        data.getShort(76) / 10.0,
        data.getShort(78) / 10.0,
        data.getShort(80) / 10.0,
        data.getShort(82) / 10.0,
        data.getShort(84) / 10.0,
        data.getShort(86) / 10.0,
        data.getShort(88) / 10.0,
        data.getShort(90) / 10.0,
        data.getShort(92) / 10.0,
        data.getShort(94) / 10.0,
        data.getShort(96) / 10.0,
        data.getShort(98) / 10.0,
        data.getShort(100) / 10.0,
        data.getShort(102) / 10.0,
        data.getShort(104) / 10.0,
        data.getShort(106) / 10.0,
        data.getShort(108) / 10.0,
        data.getShort(110) / 10.0,
        data.getShort(112) / 10.0,
        data.getShort(114) / 10.0,
        data.getShort(116) / 10.0,
        data.getShort(118) / 10.0,
        data.getShort(120) / 10.0);
  }

  void encode(ByteBuffer data) {
    data.putShort(2, ByHand.tenths(f0));
    data.putShort(4, ByHand.tenths(f1));
    data.putShort(6, ByHand.tenths(f2));
    data.putShort(8, ByHand.tenths(f3));
    data.putShort(10, ByHand.tenths(f4));
    data.putShort(12, ByHand.tenths(f5));
    data.putShort(14, ByHand.tenths(f6));
    data.putShort(16, ByHand.tenths(f7));
    data.putShort(18, ByHand.tenths(f8));
    data.putShort(20, ByHand.tenths(f9));
    data.putShort(22, ByHand.tenths(f10));
    data.putShort(24, ByHand.tenths(f11));
    data.putShort(26, ByHand.tenths(f12));
    data.putShort(28, ByHand.tenths(f13));
    data.putShort(30, ByHand.tenths(f14));
    data.putShort(32, ByHand.tenths(f15));
    data.putShort(34, ByHand.tenths(f16));
    data.putShort(36, ByHand.tenths(f17));
    data.putShort(38, ByHand.tenths(f18));
    data.putShort(40, ByHand.tenths(f19));
    data.putShort(42, ByHand.tenths(f20));
    data.putShort(44, ByHand.tenths(f21));
    data.putShort(46, ByHand.tenths(f22));
    data.putShort(48, ByHand.tenths(f23));
    data.putShort(50, ByHand.tenths(f24));
    data.putShort(52, ByHand.tenths(f25));
    data.putShort(54, ByHand.tenths(f26));
    data.putShort(56, ByHand.tenths(f27));
    data.putShort(58, ByHand.tenths(f28));
    data.putShort(60, ByHand.tenths(f29));
    data.putShort(62, ByHand.tenths(f30));
    data.putShort(64, ByHand.tenths(f31));
    data.putShort(66, ByHand.tenths(f32));
    data.putShort(68, ByHand.tenths(f33));
    data.putShort(70, ByHand.tenths(f34));
    data.putShort(72, ByHand.tenths(f35));
    data.putShort(74, ByHand.tenths(f36));
    data.putShort(76, ByHand.tenths(f37));
    data.putShort(78, ByHand.tenths(f38));
    data.putShort(80, ByHand.tenths(f39));
    data.putShort(82, ByHand.tenths(f40));
    data.putShort(84, ByHand.tenths(f41));
    data.putShort(86, ByHand.tenths(f42));
    data.putShort(88, ByHand.tenths(f43));
    data.putShort(90, ByHand.tenths(f44));
    data.putShort(92, ByHand.tenths(f45));
    data.putShort(94, ByHand.tenths(f46));
    data.putShort(96, ByHand.tenths(f47));
    data.putShort(98, ByHand.tenths(f48));
    data.putShort(100, ByHand.tenths(f49));
    data.putShort(102, ByHand.tenths(f50));
    data.putShort(104, ByHand.tenths(f51));
    data.putShort(106, ByHand.tenths(f52));
    data.putShort(108, ByHand.tenths(f53));
    data.putShort(110, ByHand.tenths(f54));
    data.putShort(112, ByHand.tenths(f55));
    data.putShort(114, ByHand.tenths(f56));
    data.putShort(116, ByHand.tenths(f57));
    data.putShort(118, ByHand.tenths(f58));
    data.putShort(120, ByHand.tenths(f59));
  }
}
