<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job; these rules hold what it can't. -->
<module name="Checker">
  <module name="FileLength"><property name="max" value="400"/></module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
    <module name="NeedBraces"/>
    <module name="OneTopLevelClass"/>
    <module name="EmptyCatchBlock"><property name="commentFormat" value="\w+"/></module>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="StringLiteralEquality"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="ModifierOrder"/>
    <module name="MethodLength"><property name="max" value="70"/></module>
    <module name="ConstantName"/>
    <module name="MethodName"/>
    <module name="MemberName"/>
    <module name="TypeName"><property name="format" value="^(?!.*(Utils?|Helper|Manager)$)[A-Z][a-zA-Z0-9]*$"/></module>
    <module name="PackageName"><property name="format" value="^(?!.*\.(util|common|helper)\b)[a-z]+(\.[a-z][a-z0-9]*)*$"/></module>
    <module name="MissingJavadocType"/>
    <module name="MissingJavadocMethod"/>
  </module>
  <!-- Every public method of the API has Javadoc; elsewhere a good name may be enough. -->
  <module name="SuppressionSingleFilter">
    <property name="checks" value="MissingJavadocMethod"/>
    <property name="files" value="flinkdbscan\W(\w+\W)?(internal|formats|kafka|jobs|benchmarks)\W|src\Wtest\Wjava"/>
  </module>
</module>
