"""Generated walks under headers shaped like those of public insole projects."""

import numpy as np
import pytest

from footfall.formats import ReadOptions, read
from tests.support.samples import lines, walk

SECONDS = 9.0
TIME_S = walk(1, seconds=SECONDS)[0]
_SWING = np.sin(2 * np.pi * TIME_S / 1.2)


def foot(count, side):
    """Converter counts with a little noise, heel first."""
    noise = np.random.default_rng(count + len(side)).integers(0, 9, (len(TIME_S), count))
    return (9 * walk(count, side, SECONDS)[1]).round() + noise


def cell(code, feet, rng):
    """L2 is the left foot's third sensor, L2*0.01 the same in another unit, and L+ their sum."""
    if code[0] in "LR" and code[1] in "+0123456789":
        own, (place, _, factor) = feet[code[0]], code[1:].partition("*")
        return own.sum(axis=1) if place == "+" else (own[:, int(place)] * float(factor or 1)).round(3)
    noise = rng.normal(0, 1, len(TIME_S))
    return {
        "s": TIME_S,
        "ms": 1000 * TIME_S + 5000,
        "us": 1e6 * TIME_S + 5e7,
        "epoch": 1000 * TIME_S + 1.7e12,
        "n": np.arange(len(TIME_S)),
        "swing": (40 * np.roll(_SWING, rng.integers(60)) + noise).round(2),
        "raw swing": (512 + 90 * _SWING**3 + 9 * noise).round(),
        "bend": (60 * (-_SWING).clip(0) ** 2 + np.abs(noise)).round(1),
        "drift": (30 + TIME_S / 20 + noise / 50).round(2),
        "air": (1008 + noise / 20).round(2),
        "flag": 1.0 * (feet["L"].sum(axis=1) > 90),
        "steps": np.floor(TIME_S / 1.2),
        "zero": 0 * TIME_S,
    }.get(code, [code] * len(TIME_S))


def run(prefix, code, count, start=1, suffix=""):
    return ",".join(f"{prefix}{start + n}{suffix}={code.replace('#', str(n))}" for n in range(count))


IMU = ",".join(f"{kind}{axis}=swing" for kind in "ag" for axis in "xyz")
# Each column as name=content. Those with a plain L or R content are the sensors to be found.
BY_COLUMN = [
    f"seq=n,ts_us=us,{run('s', 'L#', 6, 0)}",
    f"ax=swing,ay=swing,az=swing,{run('fsr', 'L#', 5)}",
    f"pc_time_s=s,t_us=us,{run('fsr', 'L#', 5)}",
    f"timestamp=ms,{IMU},fsr_heel=L0,fsr_toe_left=L2,fsr_toe_right=L3,fsr_mid=L1,altitude_delta=swing,label=walk",
    "TIME=us,FSR_HEEL=L0,FSR_TOE=L1,THIGH_GX=swing,THIGH_GY=swing,THIGH_GZ=swing,THIGH_ROLL=swing,SHANK_PITCH=bend",
    "time_ms=ms,L_Heel=L0,L_Arch=L1,L_MetaM=L2,L_MetaL=L3,L_Toe=L4,R_Heel=R0,R_Arch=R1,R_MetaM=R2,R_MetaL=R3,R_Toe=R4",
    "n=n,t_ms=ms,L_toe=L2,L_mid=L1,L_heel=L0,R_toe=R2,R_mid=R1,R_heel=R0",
    "timestamp=ms,L_Heel=L0,L_Ball=L1,L_Knee=bend,R_Heel=R0,R_Ball=R1,R_Knee=bend",
    f"time_ms=ms,hallux=L4,mth1=L3,mth2=L2,mth4=L1,heel=L0,{IMU},temp_c=drift",
    "arch=L2,met5=L3,met3=L4,met1=L5,heelR=L0,heelL=L1,hallux=L6,toes=L7,counter=n",
    "heel=L0,met1=L1,met5=L2,hallux=L3,tempC=drift",
    "Time(ms)=ms,Heel_avg=L0*1.01,Heel_lb=L0*0.03,Ball_avg=L1*1.01,Ball_lb=L1*0.03,Percent=L+,Heel_raw=L0,Ball_raw=L1",
    "timestamp_ms=ms,toe=L2,forefoot=L1,heel=L0,knee=bend",
    f"t_ms=ms,activity=walk,{run('fsr', 'L#', 8, 0)},qw=drift,qx=swing,qy=swing,qz=swing,ax=swing,ay=swing,az=swing",
    f"timestamp=epoch,{run('L_value', 'L#', 4)},{run('R_value', 'R#', 4)},L_ACC_X=swing,L_ACC_Y=swing,L_ACC_Z=swing",
    f"Time=s,{run('LeftFSR', 'L#', 14)},{run('RightFSR', 'R#', 14)},hip_torque=swing",
    f"{run('FSR', 'L#', 3, suffix='_Left')},{run('FSR', 'R#', 3, suffix='_Right')}",
    "time=s,left_fsr_FL=L2,left_fsr_FR=L3,left_fsr_BL=L0,left_fsr_BR=L1,right_fsr_FL=R2,right_fsr_FR=R3,right_fsr_BL=R0,right_fsr_BR=R1",
    f"timestamp=epoch,{run('pressure', 'L#', 3)},differential=swing,last5pointAvg=L+,state=flag,command=none",
    f"{run('temp', 'drift', 3, 0)},humidity=drift,{run('pressure', 'L#', 8, 0)},{run('voltage', 'L#*0.0032', 8, 0)}",
    f"time=s,{run('sensor', 'L#', 4)},{run('sensor', 'R#', 4, 5)},sensor9=swing,sensor10=swing,sensor11=swing",
    f"time=s,{run('fsr', 'L#', 3)},{run('fsr', 'R#', 3, suffix='_r')},step_count=steps",
    f"time=s,{run('A', 'L#', 4)},{run('B', 'R#', 4)}",
    f"time=s,{run('R', 'L#', 4)},{run('R', 'R#', 4, 5)}",
    f"waktu=ms,{run('kiri', 'L#', 3)},{run('kanan', 'R#', 3)},suhu=drift",
    "tiempo=s,pieta=L0,planta=L1,dedo=L2,inclinacion=swing,pasos=steps",
    "time=s,L_heel_left=L0,L_heel_right=L1,L_toe_left=L2,L_toe_right=L3,R_heel_left=R0,R_heel_right=R1,R_toe_left=R2,R_toe_right=R3",
    f"time=s,{IMU},pressure=air,{run('ch', 'L#', 4)}",
    f"time=s,{run('adc', 'L#', 4, 0)},adc4=raw swing,adc5=raw swing,adc6=raw swing",
    "time=s,left_heel_x=swing,left_heel_y=swing,left_heel_z=bend,left_force=L0,right_force=R0",
    f"time=s,{run('FSR', 'L#', 3, suffix='_voltage')},contact=flag",
    f"time=s,{run('g', 'L#', 4)},{run('d', 'R#', 4)}",
    "time=s,LF=L2,LM=L1,LB=L0,RF=R2,RM=R1,RB=R0",
    "time=s,heel=L0,Metatarsal head 1=L1,Metatarsal head 5=L2",
    f"msg.time=s,msg.seq=n,{run('msg.fsr', 'L#', 4)}",
    f"time=s,{run('row0_col', 'L#', 4)}",
    f"time=s,{run('baro', 'L#', 4)},{IMU}",
    f"time=s,left load [N]=L+,right load [N]=R+,{run('LS', 'L#', 6)},{run('RS', 'R#', 6)}",
    f"time=s,a_x=swing,a_y=swing,a_z=swing,af_h=swing,af_p=swing,b=drift,d=zero,{run('fsr_fsr', 'L#', 6, 0)}",
    f"Time_ms=ms,FSR1_Raw=L0,FSR1_Avg=L0*0.99,FSR2_Raw=L1,FSR2_Avg=L1*0.99,{run('Flex', 'bend', 4, suffix='_Raw')}",
    "time=s,H=L0,M=L1,T=L2",
    "ms=ms,a=L0,b=L1,c=L2,d=L3",
    f"时间=s,{run('左脚压力', 'L#', 3)},{run('右脚压力', 'R#', 3)}",
    "Tiempo=s,Talón Izq=L0,Punta Izq=L1,Talón Der=R0,Punta Der=R1",
    f"=n,=ms,{','.join(f'=L{n}' for n in range(4))},=swing,=drift,{','.join(f'=R{n}' for n in range(4))},=swing,=drift",
    f"{','.join(f'=L{n},=R{n}' for n in range(6))},=swing,=swing,=flag",
]
BY_ROW = [
    f"subjectId=SI-9,tUnixMs=epoch,side=?,gaitLabel=normal,isValid=true,{run('fsr_', 'L#', 6)},{IMU}",
    f"t_ms=ms,side=#,{run('fsr', 'L#', 6, 0)},{IMU}",
    f"seq=n,id=#,millis=ms,{run('fsr', 'L#', 4, 0)}",
    "timestamp_ms=ms,role=#,accel_x=swing,accel_y=swing,accel_z=swing,heel=L0,midfoot=L1,forefoot=L2,battery_v=drift",
    f"s0=L0,s1=L1,s2=L2,{IMU},timestamp=epoch,footIndicator=?",
    f"time=s,{run('ele_', 'L#', 18, 0)},{run('ele_', 'swing', 6, 18)},ele_36=#",
]


def build(layout, swapped=False):
    """Its names, its rows, and the sensors' values by foot."""
    names, codes = zip(*(one.split("=") for one in layout.split(",")), strict=True)
    plain = [code for code in codes if code[0] in "LR" and code[1:].isdigit()]
    count = 1 + max(int(code[1:]) for code in plain)
    feet = dict(zip("RL" if swapped else "LR", (foot(count, "left"), foot(count, "right")), strict=True))
    rng = np.random.default_rng(1)
    columns = [cell(code, feet, rng) for code in codes]
    return (
        names,
        [list(row) for row in zip(*columns, strict=True)],
        [feet[side] for side in sorted({one[0] for one in plain})],
    )


def assert_found(path, expected):
    found = [one.values[:] for one in read(path, options=ReadOptions(rate_hz=50)).feet.values()]
    assert [one.shape for one in found] == [one.shape for one in expected]
    for own, wanted in zip(found, expected, strict=True):
        np.testing.assert_allclose(own.sum(axis=1), wanted.sum(axis=1))


@pytest.mark.parametrize("layout", BY_COLUMN, ids=lambda layout: layout[:50])
def test_sensors_are_found_among_the_columns(write, layout):
    names, rows, expected = build(layout)
    assert_found(write(lines([names] * any(names) + rows)), expected)


@pytest.mark.parametrize("batch", [1, 10, len(TIME_S)], ids=["in turn", "in batches", "one foot after the other"])
@pytest.mark.parametrize("layout", BY_ROW, ids=lambda layout: layout[:50])
def test_feet_are_found_among_the_rows(write, layout, batch):
    (names, left, (left_values,)), (_, right, (right_values,)) = build(layout), build(layout, swapped=True)
    rows = []
    for start in range(0, len(TIME_S), batch):
        for own, marks in ((left, {"?": "L", "#": "0"}), (right, {"?": "R", "#": "1"})):
            rows += [[marks.get(value, value) for value in row] for row in own[start : start + batch]]
    assert_found(write(lines([names, *rows])), [left_values, right_values])
