<!-- For example-stratimikos. -->
<ParameterList>
  <Parameter name="Linear Solver Type" type="string" value="Belos"/>
  <ParameterList name="Linear Solver Types">
    <ParameterList name="Belos">
      <Parameter name="Solver Type" type="string" value="Pseudo Block GMRES"/>
      <ParameterList name="Solver Types">
        <ParameterList name="Pseudo Block GMRES">
          <Parameter name="Convergence Tolerance" type="double" value="1e-8"/>
          <Parameter name="Maximum Iterations" type="int" value="1000"/>
        </ParameterList>
      </ParameterList>
      <ParameterList name="VerboseObject">
        <Parameter name="Verbosity Level" type="string" value="none"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
  <Parameter name="Preconditioner Type" type="string" value="Ifpack2"/>
  <ParameterList name="Preconditioner Types">
    <ParameterList name="Ifpack2">
      <Parameter name="Prec Type" type="string" value="RSAI"/>
      <ParameterList name="Ifpack2 Settings">
        <Parameter name="rsai: epsilon" type="double" value="0.2"/>
      </ParameterList>
      <ParameterList name="VerboseObject">
        <Parameter name="Verbosity Level" type="string" value="none"/>
      </ParameterList>
    </ParameterList>
  </ParameterList>
</ParameterList>
