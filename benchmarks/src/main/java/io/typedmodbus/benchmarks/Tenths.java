package io.typedmodbus.benchmarks;

import static io.typedmodbus.annotation.DataType.INT16;

import io.typedmodbus.annotation.HoldingRegister;
import java.nio.ByteBuffer;

/** Sixty scaled 16-bit integers, with the conversions that one would write by hand. */
public class Tenths {
  @HoldingRegister(addr = 0, type = INT16, scale = 0.1)
  double f0 = 0.3;

  @HoldingRegister(addr = 1, type = INT16, scale = 0.1)
  double f1 = 1.3;

  @HoldingRegister(addr = 2, type = INT16, scale = 0.1)
  double f2 = 2.3;

  @HoldingRegister(addr = 3, type = INT16, scale = 0.1)
  double f3 = 3.3;

  @HoldingRegister(addr = 4, type = INT16, scale = 0.1)
  double f4 = 4.3;

  @HoldingRegister(addr = 5, type = INT16, scale = 0.1)
  double f5 = 5.3;

  @HoldingRegister(addr = 6, type = INT16, scale = 0.1)
  double f6 = 6.3;

  @HoldingRegister(addr = 7, type = INT16, scale = 0.1)
  double f7 = 7.3;

  @HoldingRegister(addr = 8, type = INT16, scale = 0.1)
  double f8 = 8.3;

  @HoldingRegister(addr = 9, type = INT16, scale = 0.1)
  double f9 = 9.3;

  @HoldingRegister(addr = 10, type = INT16, scale = 0.1)
  double f10 = 10.3;

  @HoldingRegister(addr = 11, type = INT16, scale = 0.1)
  double f11 = 11.3;

  @HoldingRegister(addr = 12, type = INT16, scale = 0.1)
  double f12 = 12.3;

  @HoldingRegister(addr = 13, type = INT16, scale = 0.1)
  double f13 = 13.3;

  @HoldingRegister(addr = 14, type = INT16, scale = 0.1)
  double f14 = 14.3;

  @HoldingRegister(addr = 15, type = INT16, scale = 0.1)
  double f15 = 15.3;

  @HoldingRegister(addr = 16, type = INT16, scale = 0.1)
  double f16 = 16.3;

  @HoldingRegister(addr = 17, type = INT16, scale = 0.1)
  double f17 = 17.3;

  @HoldingRegister(addr = 18, type = INT16, scale = 0.1)
  double f18 = 18.3;

  @HoldingRegister(addr = 19, type = INT16, scale = 0.1)
  double f19 = 19.3;

  @HoldingRegister(addr = 20, type = INT16, scale = 0.1)
  double f20 = 20.3;

  @HoldingRegister(addr = 21, type = INT16, scale = 0.1)
  double f21 = 21.3;

  @HoldingRegister(addr = 22, type = INT16, scale = 0.1)
  double f22 = 22.3;

  @HoldingRegister(addr = 23, type = INT16, scale = 0.1)
  double f23 = 23.3;

  @HoldingRegister(addr = 24, type = INT16, scale = 0.1)
  double f24 = 24.3;

  @HoldingRegister(addr = 25, type = INT16, scale = 0.1)
  double f25 = 25.3;

  @HoldingRegister(addr = 26, type = INT16, scale = 0.1)
  double f26 = 26.3;

  @HoldingRegister(addr = 27, type = INT16, scale = 0.1)
  double f27 = 27.3;

  @HoldingRegister(addr = 28, type = INT16, scale = 0.1)
  double f28 = 28.3;

  @HoldingRegister(addr = 29, type = INT16, scale = 0.1)
  double f29 = 29.3;

  @HoldingRegister(addr = 30, type = INT16, scale = 0.1)
  double f30 = 30.3;

  @HoldingRegister(addr = 31, type = INT16, scale = 0.1)
  double f31 = 31.3;

  @HoldingRegister(addr = 32, type = INT16, scale = 0.1)
  double f32 = 32.3;

  @HoldingRegister(addr = 33, type = INT16, scale = 0.1)
  double f33 = 33.3;

  @HoldingRegister(addr = 34, type = INT16, scale = 0.1)
  double f34 = 34.3;

  @HoldingRegister(addr = 35, type = INT16, scale = 0.1)
  double f35 = 35.3;

  @HoldingRegister(addr = 36, type = INT16, scale = 0.1)
  double f36 = 36.3;

  @HoldingRegister(addr = 37, type = INT16, scale = 0.1)
  double f37 = 37.3;

  @HoldingRegister(addr = 38, type = INT16, scale = 0.1)
  double f38 = 38.3;

  @HoldingRegister(addr = 39, type = INT16, scale = 0.1)
  double f39 = 39.3;

  @HoldingRegister(addr = 40, type = INT16, scale = 0.1)
  double f40 = 40.3;

  @HoldingRegister(addr = 41, type = INT16, scale = 0.1)
  double f41 = 41.3;

  @HoldingRegister(addr = 42, type = INT16, scale = 0.1)
  double f42 = 42.3;

  @HoldingRegister(addr = 43, type = INT16, scale = 0.1)
  double f43 = 43.3;

  @HoldingRegister(addr = 44, type = INT16, scale = 0.1)
  double f44 = 44.3;

  @HoldingRegister(addr = 45, type = INT16, scale = 0.1)
  double f45 = 45.3;

  @HoldingRegister(addr = 46, type = INT16, scale = 0.1)
  double f46 = 46.3;

  @HoldingRegister(addr = 47, type = INT16, scale = 0.1)
  double f47 = 47.3;

  @HoldingRegister(addr = 48, type = INT16, scale = 0.1)
  double f48 = 48.3;

  @HoldingRegister(addr = 49, type = INT16, scale = 0.1)
  double f49 = 49.3;

  @HoldingRegister(addr = 50, type = INT16, scale = 0.1)
  double f50 = 50.3;

  @HoldingRegister(addr = 51, type = INT16, scale = 0.1)
  double f51 = 51.3;

  @HoldingRegister(addr = 52, type = INT16, scale = 0.1)
  double f52 = 52.3;

  @HoldingRegister(addr = 53, type = INT16, scale = 0.1)
  double f53 = 53.3;

  @HoldingRegister(addr = 54, type = INT16, scale = 0.1)
  double f54 = 54.3;

  @HoldingRegister(addr = 55, type = INT16, scale = 0.1)
  double f55 = 55.3;

  @HoldingRegister(addr = 56, type = INT16, scale = 0.1)
  double f56 = 56.3;

  @HoldingRegister(addr = 57, type = INT16, scale = 0.1)
  double f57 = 57.3;

  @HoldingRegister(addr = 58, type = INT16, scale = 0.1)
  double f58 = 58.3;

  @HoldingRegister(addr = 59, type = INT16, scale = 0.1)
  double f59 = 59.3;

  static Tenths decode(ByteBuffer data) {
    Tenths model = new Tenths();
    model.f0 = data.getShort(2) / 10.0;
    model.f1 = data.getShort(4) / 10.0;
    model.f2 = data.getShort(6) / 10.0;
    model.f3 = data.getShort(8) / 10.0;
    model.f4 = data.getShort(10) / 10.0;
    model.f5 = data.getShort(12) / 10.0;
    model.f6 = data.getShort(14) / 10.0;
    model.f7 = data.getShort(16) / 10.0;
    model.f8 = data.getShort(18) / 10.0;
    model.f9 = data.getShort(20) / 10.0;
    model.f10 = data.getShort(22) / 10.0;
    model.f11 = data.getShort(24) / 10.0;
    model.f12 = data.getShort(26) / 10.0;
    model.f13 = data.getShort(28) / 10.0;
    model.f14 = data.getShort(30) / 10.0;
    model.f15 = data.getShort(32) / 10.0;
    model.f16 = data.getShort(34) / 10.0;
    model.f17 = data.getShort(36) / 10.0;
    model.f18 = data.getShort(38) / 10.0;
    model.f19 = data.getShort(40) / 10.0;
    model.f20 = data.getShort(42) / 10.0;
    model.f21 = data.getShort(44) / 10.0;
    model.f22 = data.getShort(46) / 10.0;
    model.f23 = data.getShort(48) / 10.0;
    model.f24 = data.getShort(50) / 10.0;
    model.f25 = data.getShort(52) / 10.0;
    model.f26 = data.getShort(54) / 10.0;
    model.f27 = data.getShort(56) / 10.0;
    model.f28 = data.getShort(58) / 10.0;
    model.f29 = data.getShort(60) / 10.0;
    model.f30 = data.getShort(62) / 10.0;
    model.f31 = data.getShort(64) / 10.0;
    model.f32 = data.getShort(66) / 10.0;
    model.f33 = data.getShort(68) / 10.0;
    model.f34 = data.getShort(70) / 10.0;
    model.f35 = data.getShort(72) / 10.0;
    model.f36 = data.getShort(74) / 10.0;
    model.f37 = data.getShort(76) / 10.0;
    model.f38 = data.getShort(78) / 10.0;
    model.f39 = data.getShort(80) / 10.0;
    model.f40 = data.getShort(82) / 10.0;
    model.f41 = data.getShort(84) / 10.0;
    model.f42 = data.getShort(86) / 10.0;
    model.f43 = data.getShort(88) / 10.0;
    model.f44 = data.getShort(90) / 10.0;
    model.f45 = data.getShort(92) / 10.0;
    model.f46 = data.getShort(94) / 10.0;
    model.f47 = data.getShort(96) / 10.0;
    model.f48 = data.getShort(98) / 10.0;
    model.f49 = data.getShort(100) / 10.0;
    model.f50 = data.getShort(102) / 10.0;
    model.f51 = data.getShort(104) / 10.0;
    model.f52 = data.getShort(106) / 10.0;
    model.f53 = data.getShort(108) / 10.0;
    model.f54 = data.getShort(110) / 10.0;
    model.f55 = data.getShort(112) / 10.0;
    model.f56 = data.getShort(114) / 10.0;
    model.f57 = data.getShort(116) / 10.0;
    model.f58 = data.getShort(118) / 10.0;
    model.f59 = data.getShort(120) / 10.0;
    return model;
  }

  synchronized void encode(ByteBuffer data) {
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
