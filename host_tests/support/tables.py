"""The same three readings, as many loggers and weather services would write them.

    2026-03-14 23:00   20.0 °C   50 %   980 hPa   dew point  9.3 °C   wet bulb 13.7 °C
    2026-03-15 00:00   -5.0 °C   80 %   990 hPa   dew point -7.9 °C
    2026-03-15 13:30   32.5 °C   25 %  1001 hPa   dew point  9.8 °C   wet bulb 18.6 °C

The dew points and wet bulbs are from PsychroLib, and from Magnus's formula below freezing.
"""

TIMES = ["2026-03-14T23:00:00", "2026-03-15T00:00:00", "2026-03-15T13:30:00"]
T_C = [20.0, -5.0, 32.5]
RH_PCT = [50.0, 80.0, 25.0]
PRESSURE_PA = [98000, 99000, 100100]

CLEAN = """\
time,t_c,rh_pct,pressure_pa
2026-03-14T23:00:00,20.0,50,98000
2026-03-15T00:00:00,-5.0,80,99000
2026-03-15T13:30:00,32.5,25,100100
"""

# Each has the pressure, unless its name is in WITHOUT_PRESSURE.
SHAPES = {
    "clean": CLEAN,
    "german": """\
Messprotokoll Keller;;;;
;;;;
Datum;Uhrzeit;Lufttemperatur [°C];rel. Luftfeuchte [%rF];Luftdruck [mbar]
14.03.2026;23:00;20,0;50,0;980,0
15.03.2026;00:00;-5,0;80,0;990,0
15.03.2026;13:30;32,5;25,0;1.001,0
""",
    "french": """\
Date\tHeure\tTempérature (°C)\tPoint de rosée (°C)\tHumidité relative (%)\t\
Pression au niveau de la mer (hPa)\tPression station (hPa)
sam. 14 mars 2026\t23h00\t20,0\t9,3\t50\t1 013,0\t980,0
dim. 15 mars 2026\t0h00\t−5,0\t−7,9\t80\t1 023,0\t990,0
dim. 15 mars 2026\t13h30\t32,5\t9,8\t25\t1 034,0\t1 001,0
""",
    "spanish_quoted": """\
"Fecha y hora","Temperatura (ºC)","Humedad (%)","Presión (hPa)"
"14/03/2026 11:00 p. m.","20,0","50","980"
"15/03/2026 12:00 a. m.","-5,0","80","990"
"15/03/2026 1:30 p. m.","32,5","25","1001"
""",
    "russian": """\
Время;Температура, °С;Влажность, %;Давление, гПа
14.03.2026 23:00;20;50;980
15.03.2026 00:00;-5;80;990
15.03.2026 13:30;32,5;25;1001
""",
    "japanese": """\
年月日時,気温(℃),相対湿度(％),海面気圧(hPa),現地気圧(hPa)
2026年3月14日 23時00分,20.0,50,1013.0,980.0
2026年3月14日 24時00分,-5.0,80,1023.0,990.0
2026年3月15日 13時30分,32.5,25,1034.0,1001.0
""",
    "finnish_fields": """\
Vuosi,Kk,Pv,Klo,Ilman lämpötila (degC),Suhteellinen kosteus (%),Ilmanpaine (hPa)
2026,3,14,23:00,20,50,980
2026,3,15,00:00,-5,80,990
2026,3,15,13:30,32.5,25,1001
""",
    "unit_rows": """\
"TABLE","mast","logger 7"
"TIMESTAMP","RECORD","Ptemp_C","Soil_T","AirTC_Max","AirTC_Avg","RH","BP"
"TS","RN","Deg C","Deg C","Deg C","Deg C","%","kPa"
"","","Smp","Avg","Max","Avg","Smp","Avg"
"2026-03-14 23:00:00",1,24.1,8.0,21.5,20,50,98
"2026-03-15 00:00:00",2,24.1,8.0,-4.5,-5,80,99
"2026-03-15 13:30:00",3,24.1,8.0,33.5,32.5,25,100.1
""",
    "two_line_titles": """\
\t\tTemp\tHi\tLow\tOut\tDew\t\tIn\tIn
Date\tTime\tOut\tTemp\tTemp\tHum\tPt.\tBar\tTemp\tHum
3/14/26\t11:00 p\t68.0\t69.0\t67.0\t50\t48.7\t28.939\t70.1\t41
3/15/26\t12:00 a\t23.0\t24.0\t22.0\t80\t17.8\t29.235\t70.2\t42
3/15/26\t1:30 p\t90.5\t91.0\t90.0\t25\t49.6\t29.560\t70.3\t43
""",
    "airport_without_units": """\
station,valid,DryBulb,DewPoint,RelativeHumidity,Altimeter,StationPressure,SeaLevelPressure
XYZ,202603142300,68,49,50,29.91,28.939,29.91
XYZ,202603150000,23,18,80,30.21,29.235,30.21
XYZ,202603151330,90.5,50,25,30.53,29.560,30.53
""",
    "legend_and_tenths": """\
# Hourly observations
# T  : Temperatuur (in 0.1 graden Celsius)
# U  : Relatieve vochtigheid (in procenten)
# PS : Luchtdruk op het station (in 0.1 hPa)
# STN,YYYYMMDD,HHMM,    T,    U,   PS
  260,20260314,2300,  200,   50, 9800
  260,20260315,   0,  -50,   80, 9900
  260,20260315,1330,  325,   25,10010
""",
    "coded_titles": """\
STATIONS_ID;MESS_DATUM;QN;P;P0;TT_10;TM5_10;RF_10;TD_10;eor
44;202603142300;3;1013.0;980.0;20.0;18.1;50.0;9.3;eor
44;202603150000;3;1023.0;990.0;-5.0;-6.0;80.0;-7.9;eor
44;202603151330;3;1034.0;1001.0;32.5;35.0;25.0;9.8;eor
""",
    "hour_called_hr": """\
YEAR,MO,DY,HR,MN,T2M,T2MDEW,RH2M,PS
2026,3,14,23,0,20.0,9.3,50,98.0
2026,3,15,0,0,-5.0,-7.9,80,99.0
2026,3,15,13,30,32.5,9.8,25,100.1
""",
    "units_in_cells": """\
Time,Temperature,Humidity,Pressure
"Mar 14, 2026 11:00 PM",68.0 °F,50 %,980 hPa
"Mar 15, 2026 12:00 AM",23.0 °F,80 %,990 hPa
"Mar 15, 2026 1:30 PM",32.5 °C,25 %,"1,001 hPa"
""",
    "unit_columns": """\
No.,Date,Time,Value 1 temp,Unit,Value 2 humidity,Unit
1,2026/03/14,23:00:00,68.0,F,50.0,%RH
2,2026/03/15,00:00:00,-5.0,C,80.0,%RH
3,2026/03/15,13:30:00,90.5,F,25.0,%RH
""",
    "units_for_titles": """\
Date/Time;4711 [°C];4711 [%rF];4711 [hPa]
14-Mar-26 23:00;20;50;980
15-Mar-26 00:00;-5;80;990
15-Mar-26 13:30;32,5;25;1001
""",
    "aligned": """\
Logger 12, calibrated 2025

Date and time        Air temp (C)   Rel humidity (%)   Pressure (mm Hg)
-------------------  ------------   ----------------   ----------------
2026-03-14 23:00:00          20.0               50.0             735.06
2026-03-15 00:00:00          -5.0               80.0             742.56
2026-03-15 13:30:00          32.5               25.0             750.81
""",
    "single_spaces": """\
# date time T (K) RH (%) p (Pa)
2026-03-14 23:00 293.15 50 98000
2026-03-15 00:00 268.15 80 99000
2026-03-15 13:30 305.65 25 100100
""",
    "summary_first": """\
Statistic,Temperature (°C),Humidity (%)
Maximum,32.5,80
Minimum,-5,25

Time,Temperature (°C),Humidity (%)
2026-03-14 23:00,20,50
2026-03-15 00:00,-5,80
2026-03-15 13:30,32.5,25
""",
    "title_with_commas": """\
Temperature, humidity, and more
When,TempF,RelHum,Notes
46095.958333333,68,50,"door open,
then shut"
46096,23,80,a 5" pipe
46096.5625,90.5,25,fan on, lights off
""",
    "unit_above": """\
sep=;
Device;TH-1
Temperature unit;Fahrenheit
Date;Time;AM/PM;Temperature;Humidity
03/14/2026;11:00;PM;68;50
03/15/2026;12:00;AM;23;80
03/15/2026;01:30;PM;90.5;25
""",
    "several_sensors": """\
Time,Pool temperature (°C),Outdoor temperature (°C),Outdoor humidity (%),Battery (%)
2026-03-14 23:00,26,20,50,99
2026-03-15 00:00,26,-5,80,98
2026-03-15 13:30,27,32.5,25,97
""",
    "unused_channel": """\
Time,CH1 Temp °C,CH2 Temp °C,CH1 RH %,CH2 RH %
2026-03-14 23:00,--,20,--,50
2026-03-15 00:00,--,-5,--,80
2026-03-15 13:30,--,32.5,--,25
""",
    "json_lines": """\
{"time":"2026-03-14T23:00:00","t_c":20.000,"rh_pct":50.0,"pressure_pa":98000,"flags":[]}
{"time":"2026-03-14T23:30:00","t_c":null,"rh_pct":null,"pressure_pa":98000,"flags":["no_sensor"]}
{"time":"2026-03-15T00:00:00","t_c":-5.000,"rh_pct":80.0,"pressure_pa":99000,"flags":[]}
{"time":"2026-03-15T13:30:00","t_c":32.500,"rh_pct":25.0,"pressure_pa":100100,"flags":[]}
""",
    "dotted_times": """\
Päivä;Klo;Lämpötila °C;Kosteus %;Surface pressure hPa
14.3.2026;23.00.00;20;50;980
15.3.2026;00.00.00;-5;80;990
15.3.2026;13.30.00;32,5;25;1001
""",
    "buoy": """\
#YY  MM DD hh mm WDIR   PRES  ATMP  WTMP   RH
#yr  mo dy hr mn degT    hPa  degC  degC    %
2026 03 14 23 00  250  980.0  20.0  12.0   50
2026 03 15 00 00  250  990.0  -5.0 999.0   80
2026 03 15 13 30  250 1001.0  32.5  12.0   25
""",
    "epw": """\
LOCATION,Nowhere,,,,0,0,0,0,280
DATA PERIODS,1,2,Data,Sunday,3/14,3/15
2026,3,14,23,60,?,20.0,9.3,50,98000,0
2026,3,14,24,60,?,-5.0,-7.9,80,99000,0
2026,3,15,13,60,?,99.9,99.9,999,999999,0
2026,3,15,14,30,?,32.5,9.8,25,100100,0
""",
}
WITHOUT_PRESSURE = {
    "unit_columns",
    "summary_first",
    "title_with_commas",
    "unit_above",
    "several_sensors",
    "unused_channel",
}
