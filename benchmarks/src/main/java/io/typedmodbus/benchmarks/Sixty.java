package io.typedmodbus.benchmarks;

import io.typedmodbus.annotation.HoldingRegister;
import java.nio.ByteBuffer;

/** Sixty floats, with the conversions that one would write by hand. */
public class Sixty {
  @HoldingRegister(addr = 0)
  float f0;

  @HoldingRegister(addr = 2)
  float f1;

  @HoldingRegister(addr = 4)
  float f2;

  @HoldingRegister(addr = 6)
  float f3;

  @HoldingRegister(addr = 8)
  float f4;

  @HoldingRegister(addr = 10)
  float f5;

  @HoldingRegister(addr = 12)
  float f6;

  @HoldingRegister(addr = 14)
  float f7;

  @HoldingRegister(addr = 16)
  float f8;

  @HoldingRegister(addr = 18)
  float f9;

  @HoldingRegister(addr = 20)
  float f10;

  @HoldingRegister(addr = 22)
  float f11;

  @HoldingRegister(addr = 24)
  float f12;

  @HoldingRegister(addr = 26)
  float f13;

  @HoldingRegister(addr = 28)
  float f14;

  @HoldingRegister(addr = 30)
  float f15;

  @HoldingRegister(addr = 32)
  float f16;

  @HoldingRegister(addr = 34)
  float f17;

  @HoldingRegister(addr = 36)
  float f18;

  @HoldingRegister(addr = 38)
  float f19;

  @HoldingRegister(addr = 40)
  float f20;

  @HoldingRegister(addr = 42)
  float f21;

  @HoldingRegister(addr = 44)
  float f22;

  @HoldingRegister(addr = 46)
  float f23;

  @HoldingRegister(addr = 48)
  float f24;

  @HoldingRegister(addr = 50)
  float f25;

  @HoldingRegister(addr = 52)
  float f26;

  @HoldingRegister(addr = 54)
  float f27;

  @HoldingRegister(addr = 56)
  float f28;

  @HoldingRegister(addr = 58)
  float f29;

  @HoldingRegister(addr = 60)
  float f30;

  @HoldingRegister(addr = 62)
  float f31;

  @HoldingRegister(addr = 64)
  float f32;

  @HoldingRegister(addr = 66)
  float f33;

  @HoldingRegister(addr = 68)
  float f34;

  @HoldingRegister(addr = 70)
  float f35;

  @HoldingRegister(addr = 72)
  float f36;

  @HoldingRegister(addr = 74)
  float f37;

  @HoldingRegister(addr = 76)
  float f38;

  @HoldingRegister(addr = 78)
  float f39;

  @HoldingRegister(addr = 80)
  float f40;

  @HoldingRegister(addr = 82)
  float f41;

  @HoldingRegister(addr = 84)
  float f42;

  @HoldingRegister(addr = 86)
  float f43;

  @HoldingRegister(addr = 88)
  float f44;

  @HoldingRegister(addr = 90)
  float f45;

  @HoldingRegister(addr = 92)
  float f46;

  @HoldingRegister(addr = 94)
  float f47;

  @HoldingRegister(addr = 96)
  float f48;

  @HoldingRegister(addr = 98)
  float f49;

  @HoldingRegister(addr = 100)
  float f50;

  @HoldingRegister(addr = 102)
  float f51;

  @HoldingRegister(addr = 104)
  float f52;

  @HoldingRegister(addr = 106)
  float f53;

  @HoldingRegister(addr = 108)
  float f54;

  @HoldingRegister(addr = 110)
  float f55;

  @HoldingRegister(addr = 112)
  float f56;

  @HoldingRegister(addr = 114)
  float f57;

  @HoldingRegister(addr = 116)
  float f58;

  @HoldingRegister(addr = 118)
  float f59;

  static Sixty decode(ByteBuffer data) {
    Sixty model = new Sixty();
    model.f0 = data.getFloat(2);
    model.f1 = data.getFloat(6);
    model.f2 = data.getFloat(10);
    model.f3 = data.getFloat(14);
    model.f4 = data.getFloat(18);
    model.f5 = data.getFloat(22);
    model.f6 = data.getFloat(26);
    model.f7 = data.getFloat(30);
    model.f8 = data.getFloat(34);
    model.f9 = data.getFloat(38);
    model.f10 = data.getFloat(42);
    model.f11 = data.getFloat(46);
    model.f12 = data.getFloat(50);
    model.f13 = data.getFloat(54);
    model.f14 = data.getFloat(58);
    model.f15 = data.getFloat(62);
    model.f16 = data.getFloat(66);
    model.f17 = data.getFloat(70);
    model.f18 = data.getFloat(74);
    model.f19 = data.getFloat(78);
    model.f20 = data.getFloat(82);
    model.f21 = data.getFloat(86);
    model.f22 = data.getFloat(90);
    model.f23 = data.getFloat(94);
    model.f24 = data.getFloat(98);
    model.f25 = data.getFloat(102);
    model.f26 = data.getFloat(106);
    model.f27 = data.getFloat(110);
    model.f28 = data.getFloat(114);
    model.f29 = data.getFloat(118);
    model.f30 = data.getFloat(122);
    model.f31 = data.getFloat(126);
    model.f32 = data.getFloat(130);
    model.f33 = data.getFloat(134);
    model.f34 = data.getFloat(138);
    model.f35 = data.getFloat(142);
    model.f36 = data.getFloat(146);
    model.f37 = data.getFloat(150);
    model.f38 = data.getFloat(154);
    model.f39 = data.getFloat(158);
    model.f40 = data.getFloat(162);
    model.f41 = data.getFloat(166);
    model.f42 = data.getFloat(170);
    model.f43 = data.getFloat(174);
    model.f44 = data.getFloat(178);
    model.f45 = data.getFloat(182);
    model.f46 = data.getFloat(186);
    model.f47 = data.getFloat(190);
    model.f48 = data.getFloat(194);
    model.f49 = data.getFloat(198);
    model.f50 = data.getFloat(202);
    model.f51 = data.getFloat(206);
    model.f52 = data.getFloat(210);
    model.f53 = data.getFloat(214);
    model.f54 = data.getFloat(218);
    model.f55 = data.getFloat(222);
    model.f56 = data.getFloat(226);
    model.f57 = data.getFloat(230);
    model.f58 = data.getFloat(234);
    model.f59 = data.getFloat(238);
    return model;
  }

  synchronized void encode(ByteBuffer data) {
    data.putFloat(2, f0);
    data.putFloat(6, f1);
    data.putFloat(10, f2);
    data.putFloat(14, f3);
    data.putFloat(18, f4);
    data.putFloat(22, f5);
    data.putFloat(26, f6);
    data.putFloat(30, f7);
    data.putFloat(34, f8);
    data.putFloat(38, f9);
    data.putFloat(42, f10);
    data.putFloat(46, f11);
    data.putFloat(50, f12);
    data.putFloat(54, f13);
    data.putFloat(58, f14);
    data.putFloat(62, f15);
    data.putFloat(66, f16);
    data.putFloat(70, f17);
    data.putFloat(74, f18);
    data.putFloat(78, f19);
    data.putFloat(82, f20);
    data.putFloat(86, f21);
    data.putFloat(90, f22);
    data.putFloat(94, f23);
    data.putFloat(98, f24);
    data.putFloat(102, f25);
    data.putFloat(106, f26);
    data.putFloat(110, f27);
    data.putFloat(114, f28);
    data.putFloat(118, f29);
    data.putFloat(122, f30);
    data.putFloat(126, f31);
    data.putFloat(130, f32);
    data.putFloat(134, f33);
    data.putFloat(138, f34);
    data.putFloat(142, f35);
    data.putFloat(146, f36);
    data.putFloat(150, f37);
    data.putFloat(154, f38);
    data.putFloat(158, f39);
    data.putFloat(162, f40);
    data.putFloat(166, f41);
    data.putFloat(170, f42);
    data.putFloat(174, f43);
    data.putFloat(178, f44);
    data.putFloat(182, f45);
    data.putFloat(186, f46);
    data.putFloat(190, f47);
    data.putFloat(194, f48);
    data.putFloat(198, f49);
    data.putFloat(202, f50);
    data.putFloat(206, f51);
    data.putFloat(210, f52);
    data.putFloat(214, f53);
    data.putFloat(218, f54);
    data.putFloat(222, f55);
    data.putFloat(226, f56);
    data.putFloat(230, f57);
    data.putFloat(234, f58);
    data.putFloat(238, f59);
  }
}
