<?xml version="1.0"?>
<?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
 <Styles>
  <Style ss:ID="serial"><NumberFormat ss:Format="&quot;V-&quot;0000"/></Style>
  <Style ss:ID="psig"><NumberFormat ss:Format="0\ \p\s\i\g"/></Style>
  <Style ss:ID="flow"><NumberFormat ss:Format="#,##0.0&quot; kg/h&quot;"/></Style>
  <Style ss:ID="stone"><NumberFormat ss:Format="0&quot; stone&quot;"/></Style>
  <Style ss:ID="scaled"><NumberFormat ss:Format="#,##0,"/></Style>
  <Style ss:ID="struck"><Font ss:StrikeThrough="1"/></Style>
  <Style ss:ID="void" ss:Parent="struck"><NumberFormat ss:Format="Standard"/></Style>
 </Styles>
 <Worksheet ss:Name="Runs">
  <Table>
   <Row>
    <Cell><Data ss:Type="String">Serial</Data></Cell>
    <Cell><Data ss:Type="String">Size</Data></Cell>
    <Cell><Data ss:Type="String">Set pressure (psig)</Data></Cell>
    <Cell><Data ss:Type="String">Capacity (kg/h)</Data></Cell>
   </Row>
   <Row>
    <Cell ss:StyleID="serial"><Data ss:Type="Number">17</Data></Cell>
    <Cell><Data ss:Type="String">1E2</Data></Cell>
    <Cell ss:StyleID="psig"><Data ss:Type="Number">100</Data></Cell>
    <Cell ss:StyleID="flow"><Data ss:Type="Number">680.5</Data><Comment><ss:Data>Chattered at full lift</ss:Data></Comment></Cell>
   </Row>
   <Row ss:StyleID="void">
    <Cell><Data ss:Type="String">V-2</Data></Cell>
    <Cell><Data ss:Type="String">1E2</Data></Cell>
    <Cell><Data ss:Type="Number">100</Data></Cell>
    <Cell><Data ss:Type="Number">690</Data></Cell>
   </Row>
   <Row>
    <Cell><Data ss:Type="String">V-3</Data></Cell>
    <Cell ss:MergeDown="1"><Data ss:Type="String">1E2</Data></Cell>
    <Cell><ss:Data ss:Type="String" xmlns="http://www.w3.org/TR/REC-html40"><S>150</S><B> 155</B></ss:Data></Cell>
    <Cell ss:StyleID="stone"><Data ss:Type="Number">700</Data></Cell>
    <Cell ss:Index="6"><Comment><ss:Data>Gauge changed</ss:Data></Comment></Cell>
   </Row>
   <Row>
    <Cell ss:StyleID="struck"><Data ss:Type="String">V-4</Data></Cell>
    <Cell ss:Index="3"><Data ss:Type="Number">100</Data></Cell>
    <Cell ss:StyleID="scaled"><Data ss:Type="Number">383000</Data></Cell>
   </Row>
  </Table>
 </Worksheet>
</Workbook>
