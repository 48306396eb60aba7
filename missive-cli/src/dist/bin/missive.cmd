@echo off
rem Runs Missive. MISSIVE_OPTS adds options for the JVM, such as -Xmx8g.
setlocal
set "lib=%~dp0..\lib"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
set OPENBLAS_NUM_THREADS=1
set options="@%lib%\jvm.options" --enable-native-access=ALL-UNNAMED
if "%~1"=="fit" set options=%options% "@%lib%\fit.options"
"%java%" %options% %MISSIVE_OPTS% -cp "%lib%\*" org.missive.cli.internal.Main %*
exit /b %ERRORLEVEL%
